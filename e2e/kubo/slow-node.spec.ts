import { once } from 'node:events';
import { request as forward, type IncomingMessage } from 'node:http';
import path from 'node:path';
import { generateKeyPair } from '@libp2p/crypto/keys';
import { startDaemon } from '../../src/main/peer/ipfs/kubo/daemon';
import { on } from '../support/api';
import { KUBO, test } from '../support/kubo';
import { expect } from '../support/node';
import { sumPoster } from '../support/posting';

test('an answer counts even if it comes before Kubo has confirmed sending the challenge', async ({
  newNode,
  services,
}) => {
  const host = await newNode().serve();
  const privateKey = await generateKeyPair('Ed25519');
  const plan = async () => ({ network: 'local' as const, privateKey, port: 0, trackers: [], peers: [] });
  const kubo = await startDaemon({
    program: KUBO,
    repo: path.join(host.home, 'their-kubo'),
    plan,
    log: () => undefined,
  });
  // The challenge's confirmation is held until the host has been sent the answer, and then the repeated request.
  const answered = Promise.withResolvers<void>();
  let heard = 0;
  const proxy = await services.serve(async (request, response, { pathname }) => {
    const headers = { ...request.headers, host: new URL(kubo.api.url).host, authorization: kubo.api.authorization };
    const onward = request.pipe(forward(new URL(request.url!, kubo.api.url), { method: 'POST', headers }));
    onward.on('error', () => response.destroy());
    response.on('close', () => response.writableFinished || onward.destroy());
    const [answer] = (await once(onward, 'response')) as [IncomingMessage];
    if (pathname.endsWith('pubsub/pub')) await answered.promise;
    if (pathname.endsWith('pubsub/sub'))
      answer.on('data', (lines) => (heard += String(lines).split('\n').length - 1) >= 4 && answered.resolve());
    response.writeHead(answer.statusCode!, { 'content-type': answer.headers['content-type'] ?? '' }).flushHeaders();
    answer.on('error', () => response.destroy()).pipe(response);
  });
  try {
    await host.set({ engine: 'kubo-rpc', kuboRpcUrl: proxy });
    const board = await host.createBoard('Test board', 'math');
    const post = await sumPoster(await newNode().serve('--peer', await host.address()));
    const id = await post(on(board), 'Quick');
    expect((await host.json('catalog', board)).threads).toMatchObject([{ id }]);
  } finally {
    await host.stop();
    await kubo.stop();
  }
});
