import { once } from 'node:events';
import { createServer, type RequestListener } from 'node:http';
import type { AddressInfo } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { expect, onTestFinished, test } from 'vitest';
import { SlowLink } from '#support/slow-link';
import { SEES_SEND_QUEUE } from './send-body';
import { WebClient } from './web-client';

const web = new WebClient(() => ({ network: 'local', proxy: '' }));
const rules = { silenceSeconds: 2, rateSeconds: 4, lowestBytesPerSecond: 100_000 };
const UPLOAD = { method: 'POST', body: new Uint8Array(3 * 1024 * 1024), maxBytes: 100, rules };
const NO_QUEUE = 'Machine limit: it reads Linux’s /proc.';

async function serve(bytesPerSecond: number, handle: RequestListener): Promise<string> {
  const server = createServer(handle);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const link = await new SlowLink(bytesPerSecond).to((server.address() as AddressInfo).port);
  onTestFinished(() => {
    link.close();
    server.close().closeAllConnections();
  });
  return `http://127.0.0.1:${link.port}`;
}

test('a slow host gets the whole upload, and what waits in the system’s buffer is not told as sent', async ({
  skip,
}) => {
  skip(!SEES_SEND_QUEUE, NO_QUEUE);
  let [received, furthestAhead] = [0, 0];
  const url = await serve(400_000, (request, response) =>
    request.on('data', ({ length }) => (received += length)).on('end', () => response.end(String(received))),
  );
  const onSent = (share: number) => (furthestAhead = Math.max(furthestAhead, share * UPLOAD.body.length - received));
  const { bytes } = await web.upload(url, { ...UPLOAD, onSent });
  expect(Number(Buffer.from(bytes).toString())).toBe(UPLOAD.body.length);
  expect(furthestAhead).toBeLessThan(1_000_000);
});

test('an upload that the host stops taking fails, and says how far it got', async () => {
  const url = await serve(0, () => undefined);
  await expect(web.upload(url, UPLOAD)).rejects.toThrow(/upload to .* stood still for \d seconds, after .* of 3 MB/);
});

test('an upload that gets no answer fails', async () => {
  const url = await serve(1e9, (request) => void buffer(request));
  await expect(web.upload(url, { ...UPLOAD, body: new Uint8Array(1000) })).rejects.toThrow('but did not answer');
});

test('a document may take longer than it has to begin, unlike a service’s small answer', async () => {
  const url = await serve(100_000, (_request, response) => response.end(Buffer.alloc(250_000)));
  const request = { maxBytes: 250_000, seconds: 1 };
  expect((await web.download(url, request)).bytes).toHaveLength(250_000);
  await expect(web.fetch(url, request)).rejects.toThrow('did not answer within 1 seconds');
});
