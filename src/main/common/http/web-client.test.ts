import { once } from 'node:events';
import { createServer, type RequestListener } from 'node:http';
import type { AddressInfo } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { expect, onTestFinished, test, vi } from 'vitest';
import { WebClient } from './web-client';

const web = new WebClient(() => ({ network: 'local', proxy: '' }));
const UPLOAD = { method: 'POST', body: new Uint8Array(200_000), maxBytes: 100, seconds: 120 };

async function serve(handle: RequestListener): Promise<string> {
  const server = createServer(handle);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  onTestFinished(() => {
    vi.useRealTimers();
    server.close().closeAllConnections();
  });
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
}

test('an upload may outlast its deadline while it keeps moving', async () => {
  const url = await serve(
    (request, response) =>
      void buffer(request).then(({ length }) => response.end(`${length} of ${request.headers['content-length']}`)),
  );
  const shares: number[] = [];
  const onSent = (share: number): void => void (shares.push(share), vi.advanceTimersByTime(100_000));
  const { bytes } = await web.fetch(url, { ...UPLOAD, onSent });
  expect(Buffer.from(bytes).toString()).toBe('200000 of 200000');
  expect(shares.map((share) => Math.floor(share * 100))).toEqual([32, 65, 98, 100]);
});

test('an upload that gets no answer ends at its deadline', async () => {
  const url = await serve((request) => void buffer(request).then(() => vi.advanceTimersByTime(120_000)));
  await expect(web.fetch(url, { ...UPLOAD, onSent: () => undefined })).rejects.toThrow('within 120 seconds');
});
