import { once } from 'node:events';
import { createServer } from 'node:net';
import { expect, test } from '../support/node';

test('Fiveleaf starts when the ports that it remembers have been taken', async ({ newNode }) => {
  const node = await newNode().serve('--api-port', '0');
  const apiPort = Number(new URL(node.apiUrl).port);
  await (await node.api()).call('settings.setApi', { apiPort });
  const [corePort, address] = [node.contact.port, await node.address()];
  await node.stop();
  const [, , , , enginePort, , peerId] = address.split('/');
  const others = [corePort, apiPort, Number(enginePort)].map((port) =>
    createServer((socket) => socket.destroy())
      .listen(port, '127.0.0.1')
      .unref(),
  );
  await Promise.all(others.map((other) => once(other, 'listening')));

  await node.serve();
  expect(node.contact.port).not.toBe(corePort);
  expect(await node.address()).toMatch(new RegExp(`/tcp/(?!${enginePort}/)\\d+/p2p/${peerId}$`));
  expect(await (await node.api()).call('node.apiStatus', {})).toMatchObject({
    state: 'failed',
    problem: expect.stringContaining('that port is in use'),
  });
  for (const other of others) other.close();
});
