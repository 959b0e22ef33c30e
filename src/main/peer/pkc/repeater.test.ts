import PKC from '@pkcprotocol/pkc-js';
import { decode } from 'cborg';
import { expect, onTestFinished, test, vi } from 'vitest';
import { never, PATIENTLY, startPair, temporaryFolder, type TestNode } from '../ipfs/embedded/test-nodes';
import { pkcOptions } from './client';

/** A node that loses the first message of each type that it sends. Its modules are its own, as in a process apart. */
async function startLossy({ engine }: TestNode, sent: string[]) {
  vi.resetModules();
  const [{ withRepeats }, { runExchange }] = [await import('./repeater'), await import('./exchange')];
  const pkc = await PKC(pkcOptions({ rpc: engine.rpc, folder: temporaryFolder(), challenges: {} }));
  onTestFinished(() => pkc.destroy());
  const { pubsub } = Object.values(pkc.clients.pubsubKuboRpcClients)[0]!._client;
  const real = { ...pubsub };
  async function publish(topic: string, data: Uint8Array) {
    const { type } = decode(data);
    const isLost = !sent.includes(type);
    sent.push(type);
    if (!isLost) await real.publish(topic, data);
  }
  Object.assign(pubsub, withRepeats({ ...real, publish }));
  return { pkc, runExchange };
}

test('a post arrives once although its request, challenge, answer and verdict are each lost', async () => {
  const [hostNode, posterNode] = await startPair();
  const sent: string[] = [];
  const [host, poster] = [await startLossy(hostNode, sent), await startLossy(posterNode, sent)];
  const board = await host.pkc.createCommunity({
    settings: { challenges: [{ name: 'question', options: { question: '2 + 3?', answer: '5' } }] },
  });
  const verdicts = vi.fn();
  board.on('challengeverification', verdicts);
  await board.start();
  await expect.poll(() => board.updateCid, PATIENTLY).toBeDefined();
  await posterNode.engine.askPeersForName(board.address, never());
  await posterNode.engine.whenTopicHasPeer(board.address, never());

  const signer = await poster.pkc.createSigner();
  const comment = await poster.pkc.createComment({ communityAddress: board.address, signer, content: 'Once' });
  const ask = vi.fn(async () => ['5']);
  const verdict = await poster.runExchange(
    comment,
    undefined,
    { network: 'local', address: signer.address },
    { ask, signal: never() },
  );
  expect(verdict).toMatchObject({ outcome: 'accepted', post: { number: 1, text: 'Once' } });
  expect([ask.mock.calls.length, verdicts.mock.calls.length]).toEqual([1, 1]);
  expect(sent.filter((type) => type === 'CHALLENGEANSWER')).toHaveLength(2);
});
