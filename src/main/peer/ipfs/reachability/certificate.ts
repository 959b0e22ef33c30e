import { createPrivateKey, X509Certificate, type KeyObject } from 'node:crypto';
import { once } from 'node:events';
import { readFile, stat } from 'node:fs/promises';
import { isIP } from 'node:net';
import { duplexPair } from 'node:stream';
import { connect, createSecureContext, TLSSocket, type SecureContext } from 'node:tls';
import { FiveleafError, messageOf } from '#shared/model/errors';
import { formatBytes, LIMITS } from '#shared/model/limits';
import { decodeText } from '#common/disk/decode-text';
import { isMissing } from '#common/disk/json-file';

/** A certificate that is in date, and whose key is at hand. */
export interface Certificate {
  context: SecureContext;
  leaf: X509Certificate;
  /** Why browsers will refuse it, if they will. */
  distrust?: string;
}

export interface CertificatePaths {
  certificate: string;
  key: string;
}

const refuse = (message: string): FiveleafError => new FiveleafError('bad-input', message);
export const dayOf = (date: Date): string => date.toISOString().slice(0, 10);

async function readText(file: string, what: string): Promise<string> {
  let bytes: Buffer;
  try {
    const stats = await stat(file);
    if (!stats.isFile()) throw new Error('it is not a file');
    if (stats.size > LIMITS.certificateBytes) throw new Error(`it is over ${formatBytes(LIMITS.certificateBytes)}`);
    bytes = await readFile(file);
  } catch (error) {
    throw refuse(`The ${what} ${file} ${isMissing(error) ? 'does not exist' : `cannot be read: ${messageOf(error)}`}.`);
  }
  try {
    return decodeText(bytes);
  } catch {
    throw refuse(`The ${what} ${file} is not in PEM format. Convert it with openssl.`);
  }
}

export async function readCertificateFiles({ certificate, key }: CertificatePaths): Promise<CertificatePaths> {
  return { certificate: await readText(certificate, 'certificate'), key: await readText(key, 'key') };
}

/** The PEM blocks of a kind, written anew, because OpenSSL refuses stray spaces and a cut last line. */
function pemBlocks(text: string, kind: string): string[] {
  return [...text.matchAll(/-----BEGIN ([A-Z\d ]{1,40})-----([^-]*)-----END/g)]
    .filter(([, label]) => label?.endsWith(kind))
    .map(([, label, body = '']) => {
      const lines = body.replace(/\s/g, '').replace(/.{1,64}/g, '$&\n');
      return `-----BEGIN ${label}-----\n${lines}-----END ${label}-----\n`;
    });
}

function parseKey(text: string, file: string): KeyObject {
  if (/BEGIN ENCRYPTED|,ENCRYPTED/.test(text)) throw refuse(`The key ${file} has a passphrase. Give one without.`);
  try {
    return createPrivateKey(pemBlocks(text, 'PRIVATE KEY')[0] ?? '');
  } catch {
    throw refuse(`The key ${file} holds no private key in PEM format.`);
  }
}

function parseChain(text: string, file: string): X509Certificate[] {
  try {
    const chain = pemBlocks(text, 'CERTIFICATE').map((block) => new X509Certificate(block));
    if (chain.length > 0) return chain;
  } catch {
    // A damaged block gets the same error as a missing one.
  }
  throw refuse(`The certificate ${file} holds no whole certificate in PEM format.`);
}

/** The names and IP addresses that a certificate is for. */
export function hostsOf({ subjectAltName = '' }: X509Certificate): string[] {
  return [...subjectAltName.matchAll(/(?:^|, )(?:DNS|IP Address):([^,"]+)/g)].map(([, host = '']) =>
    host.toLowerCase(),
  );
}

/** Has a TLS client judge the certificate by the public authorities, in memory. */
async function findDistrust(secureContext: SecureContext, file: string): Promise<string | undefined> {
  const [near, far] = duplexPair();
  const server = new TLSSocket(far, { isServer: true, secureContext }).on('error', () => undefined);
  const client = connect({ socket: near, rejectUnauthorized: false, checkServerIdentity: () => undefined });
  try {
    await once(client, 'secureConnect', { signal: AbortSignal.timeout(LIMITS.handshakeSeconds * 1000) });
    if (client.authorized) return undefined;
    const cause = String(client.authorizationError).includes('SELF_SIGNED')
      ? 'no public authority signed it'
      : 'no public authority signed it, or the file lacks the rest of its chain (fullchain.pem)';
    return `Browsers will refuse the certificate ${file}: ${cause}.`;
  } finally {
    client.destroy();
    server.destroy();
  }
}

/** Throws, with a sentence for the owner, unless the certificate can be served for `host`. An empty host is any. */
export async function checkCertificate(
  texts: CertificatePaths,
  paths: CertificatePaths,
  host: string,
): Promise<Certificate> {
  const file = paths.certificate;
  const [chain, key] = [parseChain(texts.certificate, file), parseKey(texts.key, paths.key)];
  const leaf = chain.find((each) => each.checkPrivateKey(key));
  if (!leaf) throw refuse(`The key ${paths.key} does not belong to the certificate ${file}.`);
  const [from, until] = [new Date(leaf.validFrom), new Date(leaf.validTo)];
  if (until.getTime() < Date.now()) throw refuse(`The certificate ${file} expired on ${dayOf(until)}. Renew it.`);
  if (from.getTime() > Date.now())
    throw refuse(`The certificate ${file} is valid only from ${dayOf(from)}. Is this computer’s clock right?`);
  if (host && !(isIP(host) ? leaf.checkIP(host) : leaf.checkHost(host, { subject: 'never' })))
    throw refuse(`The certificate ${file} is for ${hostsOf(leaf).join(', ') || 'no host'}, not for ${host}.`);
  try {
    const cert = [leaf, ...chain.filter((each) => each !== leaf)].join('');
    const context = createSecureContext({ cert, key: key.export({ type: 'pkcs8', format: 'pem' }) });
    return { context, leaf, distrust: await findDistrust(context, file) };
  } catch (error) {
    throw refuse(`The certificate ${file} cannot be served: ${messageOf(error)}.`);
  }
}

/** How much of the certificate's life is left, from 1 down to 0. */
export function lifeLeft({ leaf }: Certificate): number {
  const [from, until] = [Date.parse(leaf.validFrom), Date.parse(leaf.validTo)];
  return (until - Date.now()) / (until - from);
}
