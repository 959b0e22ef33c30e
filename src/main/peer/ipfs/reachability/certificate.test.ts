import { X509Certificate } from 'node:crypto';
import { symlinkSync, renameSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { getCACertificates, setDefaultCACertificates } from 'node:tls';
import { expect, it, onTestFinished, vi } from 'vitest';
import { temporaryFolder } from '#support/unit/ipfs-nodes';
import { makeCertificate } from '../../../../../e2e/today/web/certificate';
import { CertificateFiles } from './certificate-files';

const HOST = 'tea.example.org';
const issuer = makeCertificate('authority.example');
const good = makeCertificate(HOST, { issuer });
setDefaultCACertificates([...getCACertificates(), issuer.cert]);

async function read(cert: string | Buffer | undefined, key: string | Buffer, host = HOST) {
  const folder = temporaryFolder();
  const paths = { certificate: path.join(folder, 'cert.pem'), key: path.join(folder, 'key.pem') };
  if (cert !== undefined) writeFileSync(paths.certificate, cert);
  writeFileSync(paths.key, key);
  const files = new CertificateFiles(paths, host, () => undefined);
  await files.read();
  return files;
}

it.each<[string, (pem: string) => string | Buffer]>([
  ['as it is', (pem) => pem],
  ['with a byte order mark', (pem) => `\uFEFF${pem}`],
  ['in UTF-16', (pem) => Buffer.from(`\uFEFF${pem}`, 'utf16le')],
  ['with CRLF', (pem) => pem.replaceAll('\n', '\r\n')],
  ['with stray spaces', (pem) => pem.replaceAll('\n', ' \n  ')],
  ['on one line', (pem) => pem.replaceAll('\n', '')],
  ['without its last bytes', (pem) => pem.slice(0, -2)],
  ['after a comment', (pem) => `Bag Attributes\n  friendly-name: tea\n${pem}`],
  ['in one file, the authority first', () => issuer.cert + good.cert + good.key],
])('serves a certificate and key %s', async (_, change) => {
  const files = await read(change(good.cert), change(good.key));
  expect(files.warnings()).toEqual([]);
  expect(files.current?.leaf.toString()).toBe(good.cert);
});

const other = makeCertificate('other.example.org', { issuer });
const [expired, early] = [makeCertificate(HOST, { days: [-9, -2] }), makeCertificate(HOST, { days: [2, 9] })];

it.each([
  ['missing', undefined, good.key, /cert\.pem does not exist\.$/],
  ['empty', '', good.key, /holds no whole certificate/],
  ['cut short', good.cert.slice(0, 300), good.key, /holds no whole certificate/],
  ['in DER', new X509Certificate(good.cert).raw, good.key, /PEM format/],
  ['too large', 'x'.repeat(300_000), good.key, /over 256 KB/],
  ['swapped with its key', good.key, good.cert, /holds no whole certificate/],
  ['without a key', good.cert, good.cert, /holds no private key/],
  ['with a locked key', good.cert, good.key.replaceAll('PRIVATE', 'ENCRYPTED PRIVATE'), /has a passphrase/],
  ['with another’s key', good.cert, other.key, /does not belong to the certificate/],
  ['for another name', other.cert, other.key, /is for other\.example\.org, not for tea\.example\.org\.$/],
  ['expired', expired.cert, expired.key, /expired on \d{4}-/],
  ['not valid yet', early.cert, early.key, /is valid only from/],
])('names the fault of a certificate that is %s, and does not serve it', async (_, cert, key, fault) => {
  const files = await read(cert, key);
  expect([files.current, files.warnings()]).toEqual([undefined, [expect.stringMatching(fault)]]);
});

it('serves a certificate that no public authority signed, with a warning', async () => {
  const own = makeCertificate('localhost');
  const files = await read(own.cert, own.key, 'localhost');
  expect(files.current).toBeDefined();
  expect(files.warnings()).toEqual([expect.stringMatching(/^Browsers will refuse .*no public authority signed it\.$/)]);
});

it('takes a certificate for an IP address, or for a wildcard', async () => {
  for (const [name, host] of [['93.184.216.34'], ['*.example.org', HOST]] as [string, string?][]) {
    const { cert, key } = makeCertificate(name, { issuer });
    expect((await read(cert, key, host ?? name)).warnings()).toEqual([]);
  }
});

it('keeps the old certificate while a renewal has replaced only one of the files', async () => {
  const [files, renewed] = [await read(good.cert, good.key), makeCertificate(HOST, { issuer })];
  writeFileSync(files.paths.certificate, renewed.cert);
  await files.read();
  expect(files.current?.leaf.toString()).toBe(good.cert);
  expect(files.warnings()).toEqual([expect.stringContaining('The earlier certificate is served until')]);

  writeFileSync(`${files.paths.key}.2`, renewed.key);
  symlinkSync(`${files.paths.key}.2`, `${files.paths.key}.link`);
  renameSync(`${files.paths.key}.link`, files.paths.key);
  await files.read();
  expect([files.current?.leaf.toString(), files.warnings()]).toEqual([renewed.cert, []]);
});

it('warns as a certificate runs out, and stops serving it at its end', async () => {
  const files = await read(good.cert, good.key);
  const end = Date.parse(files.current!.leaf.validTo);
  onTestFinished(() => void vi.useRealTimers());
  vi.setSystemTime(end - 60_000);
  expect(files.warnings()).toEqual([expect.stringContaining('expires on')]);
  vi.setSystemTime(end + 60_000);
  await files.read();
  expect([files.current, files.warnings()]).toEqual([undefined, [expect.stringContaining('expired on')]]);
});
