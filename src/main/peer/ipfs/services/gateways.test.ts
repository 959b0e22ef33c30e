import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { expect, it, onTestFinished } from 'vitest';
import { serveRange } from '#support/ranges';
import { SlowLink } from '#support/slow-link';
import { never, startNode } from '#support/unit/ipfs-nodes';
import { importFile } from '../content/import-file';
import { NO_ENDPOINTS } from './endpoints';

it('a slow page from a gateway shows headway before its first block is stored, and is resumed after a break', async () => {
  const page = randomBytes(600_000);
  const { cid } = await importFile(page, 0, () => undefined);
  const ranges: (string | undefined)[] = [];
  const server = createServer((request, response) => {
    ranges.push(request.headers.range);
    serveRange(response, page, { cutAfter: 400_000 });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const link = await new SlowLink(100_000).to((server.address() as AddressInfo).port);
  onTestFinished(() => (link.close(), server.close().closeAllConnections()));
  const endpoints = { ...NO_ENDPOINTS, gateways: [`http://127.0.0.1:${link.port}`] };
  const { engine } = await startNode({ endpoints, gatewayOnly: true });

  const heardAt: number[] = [];
  const moved = () => void heardAt.push(link.downloaded);
  const read = await engine.readFile(cid.toString(), { maxBytes: page.length, signal: never(), moved });
  expect([page.equals(read), ranges]).toEqual([true, [undefined, 'bytes=398976-']]);
  expect(heardAt[0]).toBeLessThan(page.length);
});
