import PKC from '@pkcprotocol/pkc-js';
import { expect, onTestFinished, test } from 'vitest';
import { publish } from '#support/stock-node';
import { never, PATIENTLY, startPair, temporaryFolder, type TestNode } from '#support/unit/ipfs-nodes';
import { pkcOptions } from '../client';

async function startPkc({ engine }: TestNode) {
  const pkc = await PKC(pkcOptions({ rpc: engine.rpc, folder: temporaryFolder(), challenges: {} }));
  onTestFinished(() => pkc.destroy());
  return pkc;
}

test('a board that is stopped while it publishes stops listening, and takes posts when it starts again', async () => {
  const [hostNode, posterNode] = await startPair();
  // The poster has a node of its own, because pkc-js hands a post to a board in the same client without pubsub.
  const [host, poster] = await Promise.all([startPkc(hostNode), startPkc(posterNode)]);
  const community = await host.createCommunity({ settings: { challenges: [] } });
  const { address } = community;
  const isListening = () => expect.poll(async () => (await hostNode.kubo.pubsub.ls()).includes(address), PATIENTLY);

  // The first round of publishing is held until stop() has unsubscribed.
  const unsubscribed = Promise.withResolvers<void>();
  const round = community.syncIpnsWithDb.bind(community);
  community.syncIpnsWithDb = () => unsubscribed.promise.then(round);
  await community.start();
  await isListening().toBe(true);
  const stopping = community.stop();
  await isListening().toBe(false);
  unsubscribed.resolve();
  await stopping;
  await isListening().toBe(false);

  const restarted = await host.createCommunity({ address });
  const heardBy: string[] = [];
  community.on('challengerequest', () => heardBy.push('stopped'));
  restarted.on('challengerequest', () => heardBy.push('restarted'));
  await restarted.start();
  await posterNode.engine.whenTopicHasPeer(address, never());
  const signer = await poster.createSigner();
  await publish(await poster.createComment({ communityAddress: address, signer, content: 'Hello' }));
  expect(heardBy).toEqual(['restarted']);
});
