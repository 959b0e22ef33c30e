import { once } from 'node:events';
import { createServer, type IncomingMessage, type RequestListener } from 'node:http';
import type { AddressInfo } from 'node:net';
import { describe, expect, it, onTestFinished } from 'vitest';
import { downloadFile, type LinkOptions } from './download';

interface Host {
  url: string;
  port: number;
  requests: IncomingMessage[];
  connections: () => number;
}

async function startHost(respond: RequestListener): Promise<Host> {
  const requests: IncomingMessage[] = [];
  let connections = 0;
  const server = createServer(respond)
    .on('request', (request) => requests.push(request))
    .on('connection', () => connections++);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  const { port } = server.address() as AddressInfo;
  return { url: `http://127.0.0.1:${port}`, port, requests, connections: () => connections };
}

async function download(url: string, options: Partial<LinkOptions> = {}): Promise<string> {
  const { signal } = new AbortController();
  const bytes = await downloadFile(url, {
    maxBytes: 100,
    signal,
    isAllowedAddress: (ip) => ip === '127.0.0.1',
    ...options,
  });
  return Buffer.from(bytes).toString();
}

function problem(code: string, words: string): object {
  return { name: 'FiveleafError', code, message: expect.stringContaining(words) };
}

const sendFile: RequestListener = (_request, response) => response.end('file');

function redirectTo(location: string): RequestListener {
  return (_request, response) => response.writeHead(302, { location, 'set-cookie': 'seen=1' }).end();
}

describe('downloadFile', () => {
  it('fetches a file of many pieces that is exactly at the limit', async () => {
    const content = 'abcdefg'.repeat(100_000);
    const host = await startHost((_request, response) => response.end(content));
    expect(await download(host.url, { maxBytes: content.length })).toBe(content);
  });

  it('fetches from a name whose address is allowed', async () => {
    const host = await startHost(sendFile);
    expect(await download(`http://localhost:${host.port}/`)).toBe('file');
  });

  it.each(['127.0.0.1', '127.1', '2130706433', '0x7f000001', '0177.0.0.1', 'localhost'])(
    'shows the guard the real address behind %s, and does not connect when refused',
    async (spelling) => {
      const host = await startHost(sendFile);
      const checked: string[] = [];
      const isAllowedAddress = (ip: string): boolean => checked.push(ip) < 0;
      await expect(download(`http://${spelling}:${host.port}/`, { isAllowedAddress })).rejects.toMatchObject(
        problem('refused', 'private or reserved'),
      );
      expect(checked).toContain('127.0.0.1');
      expect(host.connections()).toBe(0);
    },
  );

  it('checks an IPv6 literal', async () => {
    const host = await startHost(sendFile);
    await expect(download(`http://[::ffff:127.0.0.1]:${host.port}/`)).rejects.toThrow('(::ffff:7f00:1)');
    expect(host.connections()).toBe(0);
  });

  it('guards https as well', async () => {
    const host = await startHost(sendFile);
    const result = download(`https://localhost:${host.port}/`, { isAllowedAddress: () => false });
    await expect(result).rejects.toMatchObject(problem('refused', 'localhost'));
    expect(host.connections()).toBe(0);
  });

  it('checks the address again after a redirect', async () => {
    const inner = await startHost(sendFile);
    const outer = await startHost(redirectTo(`http://localhost:${inner.port}/`));
    const result = download(outer.url, { isAllowedAddress: () => outer.requests.length === 0 });
    await expect(result).rejects.toMatchObject(problem('refused', 'localhost'));
    expect(inner.connections()).toBe(0);
  });

  it('refuses other schemes and credentials, in the link or in a redirect', async () => {
    const inner = await startHost(sendFile);
    for (const [link, words] of [
      ['data:text/plain,file', 'http and https'],
      [`ftp://127.0.0.1:${inner.port}/`, 'http and https'],
      [`http://user:word@127.0.0.1:${inner.port}/`, 'password'],
    ] as const) {
      const outer = await startHost(redirectTo(link));
      await expect(download(link)).rejects.toMatchObject(problem('refused', words));
      await expect(download(outer.url)).rejects.toMatchObject(problem('refused', words));
    }
    expect(inner.connections()).toBe(0);
  });

  it('refuses what is not a link', async () => {
    await expect(download('no link')).rejects.toMatchObject(problem('bad-input', 'not a valid address'));
  });

  it('follows five redirects but not six', async () => {
    const host = await startHost((request, response) => {
      const left = Number(request.url?.slice(1));
      (left === 0 ? sendFile : redirectTo(`/${left - 1}`))(request, response);
    });
    expect(await download(`${host.url}/5`)).toBe('file');
    await expect(download(`${host.url}/6`)).rejects.toMatchObject(problem('unreachable', 'more than 5'));
  });

  it('sends no cookie or referrer on', async () => {
    const inner = await startHost(sendFile);
    await download((await startHost(redirectTo(inner.url))).url);
    const sent = Object.keys(inner.requests[0]?.headers ?? {});
    expect(sent.toSorted()).toEqual(['accept', 'accept-encoding', 'connection', 'host', 'user-agent']);
  });

  it.each<[string, RequestListener, string, string]>([
    [
      'announces too much',
      (_, out) => out.writeHead(200, { 'content-length': 101 }).flushHeaders(),
      'too-large',
      '100 B',
    ],
    ['sends too much unannounced', (_, out) => out.write('x'.repeat(101)), 'too-large', '100 B'],
    [
      'sends less than announced',
      (_, out) => out.socket?.end('HTTP/1.1 200 OK\r\ncontent-length: 9\r\n\r\nfile'),
      'unreachable',
      'whole file',
    ],
    ['breaks off between chunks', (_, out) => out.write('file', () => out.socket?.end()), 'unreachable', 'whole file'],
    ['has no such file', (_, out) => out.writeHead(404).end(), 'not-found', '404'],
    ['fails', (_, out) => out.writeHead(503).end(), 'unreachable', '503'],
    ['compresses', (_, out) => out.writeHead(200, { 'content-encoding': 'gzip' }).end(), 'unsupported', 'compressed'],
    ['redirects nowhere', (_, out) => out.writeHead(301).end(), 'unreachable', 'invalid address'],
    ['hangs up', (_, out) => out.destroy(), 'unreachable', 'could not be reached'],
    [
      'switches protocols',
      (_, out) => out.writeHead(101, { connection: 'upgrade', upgrade: 'x' }).end(),
      'unreachable',
      '127.0.0.1',
    ],
  ])('names the cause when the host %s', async (_title, respond, code, words) => {
    await expect(download((await startHost(respond)).url)).rejects.toMatchObject(problem(code, words));
  });

  it('stops a stalled body when the signal times out', async () => {
    const controller = new AbortController();
    const timeOut = (): void => controller.abort(new DOMException('', 'TimeoutError'));
    const host = await startHost((_request, response) => response.write('fi', timeOut));
    await expect(download(host.url, { signal: controller.signal })).rejects.toThrow('took too long');
  });

  it('does not connect once cancelled', async () => {
    const host = await startHost(sendFile);
    await expect(download(host.url, { signal: AbortSignal.abort() })).rejects.toThrow('cancelled');
    expect(host.connections()).toBe(0);
  });
});
