import { once } from 'node:events';
import { createServer as createHttpServer } from 'node:http';
import { createServer as createHttpsServer } from 'node:https';
import { createServer as createTcpServer, type AddressInfo, type Server } from 'node:net';
import { getCACertificates, setDefaultCACertificates, type TlsOptions } from 'node:tls';
import { afterAll, expect, onTestFinished, test } from 'vitest';
import { makeCertificate } from '../../../../e2e/today/web/certificate';
import { describeConnectionFault, lacksHttps } from './faults';
import { bodyOf, WebClient } from './web-client';

const web = new WebClient(() => ({ network: 'local', proxy: '' }));
const get = async (url: string) => Buffer.from(bodyOf(await web.download(url, { maxBytes: 100 }))).toString();

const issuer = makeCertificate('authority.test');
const trusted = getCACertificates();
setDefaultCACertificates([issuer.cert]);
afterAll(() => setDefaultCACertificates(trusted));

async function listen(server: Server): Promise<string> {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  return `127.0.0.1:${(server.address() as AddressInfo).port}`;
}

const secure = ({ cert, key }: TlsOptions, more: TlsOptions = {}) =>
  createHttpsServer({ cert, key, ...more }, (_, response) => response.end('tea'));
const good = makeCertificate('127.0.0.1', { issuer });

test('a good certificate is taken', async () => {
  expect(await get(`https://${await listen(secure(good))}`)).toBe('tea');
});

test.each([
  ['its certificate is self-signed, so nothing proves whose it is', secure(makeCertificate('127.0.0.1'))],
  [
    'its certificate has expired, or this computer’s clock is wrong',
    secure(makeCertificate('127.0.0.1', { issuer, days: [-9, -2] })),
  ],
  [
    'its certificate is not valid yet, or this computer’s clock is wrong',
    secure(makeCertificate('127.0.0.1', { issuer, days: [2, 9] })),
  ],
  ['its certificate is for another name', secure(makeCertificate('other.test', { issuer }))],
  [
    'its certificate is not from an authority that Fiveleaf trusts',
    secure(makeCertificate('127.0.0.1', { issuer: makeCertificate('unknown.test') })),
  ],
  [
    'no secure connection could be agreed with it. Its HTTPS may be out of date or wrongly set up',
    secure(good, { minVersion: 'TLSv1', maxVersion: 'TLSv1' }),
  ],
])('a fault of HTTPS reads “%s”', async (words, server) => {
  const host = await listen(server);
  const error = await get(`https://${host}`).catch((failure: unknown) => failure);
  expect(error).toMatchObject({ code: 'unreachable', message: `${host} could not be reached: ${words}.` });
  expect(lacksHttps(error)).toBe(false);
});

test('a port with no HTTPS, or with nothing, is told so', async () => {
  const server = createHttpServer();
  const url = `https://${await listen(server)}`;
  await expect(get(url)).rejects.toThrow(/does not speak HTTPS on that port\. Try http:\/\/ in place of https\.$/);
  await expect(get(url)).rejects.toSatisfy(lacksHttps);
  await once(server.close(), 'close');
  await expect(get(url)).rejects.toThrow(/could not be reached: it refused the connection\.$/);
  await expect(get(url)).rejects.toSatisfy(lacksHttps);
});

test('a server that hangs up, or speaks no HTTP, is told so', async () => {
  await expect(get(`http://${await listen(secure(good))}`)).rejects.toThrow('closed the connection without an answer');
  const other = createTcpServer((socket) => socket.once('data', () => socket.end('SSH-2.0\r\n')));
  await expect(get(`http://${await listen(other)}`)).rejects.toThrow('what it sent is not HTTP');
});

// These cannot be provoked without asking a name server or a router.
test.each([
  ['ENOTFOUND', 'there is no host of that name.'],
  ['EAI_AGAIN', 'its name could not be looked up. Is this computer online?'],
  ['ENETUNREACH', 'there is no route to it. Is this computer online?'],
  ['ETIMEDOUT', 'the connection timed out.'],
])('%s has words, also among several addresses', (code, words) => {
  const error = Object.assign(new Error('system words'), { code });
  for (const each of [error, new AggregateError([error])])
    expect(describeConnectionFault('a.test', each)).toBe(`a.test could not be reached: ${words}`);
});

test.each([
  [403, { 'cf-mitigated': 'challenge' }, 'HTTP 403. It is behind Cloudflare'],
  [403, { server: 'ddos-guard' }, 'HTTP 403. It is behind DDoS-Guard'],
  [403, {}, 'HTTP 403. It refuses Fiveleaf'],
  [401, {}, 'HTTP 401. It wants a login'],
  [503, { server: 'cloudflare' }, 'HTTP 503. It is busy or down'],
])('the status %i with %j is explained', async (status, headers, words) => {
  const host = await listen(createHttpServer((_, response) => response.writeHead(status, headers).end()));
  await expect(get(`http://${host}`)).rejects.toThrow(words);
});
