import PKC from '@pkcprotocol/pkc-js';
import { expect, onTestFinished, test } from 'vitest';
import { never, PATIENTLY, startPair, temporaryFolder, type TestNode } from '#support/unit/ipfs-nodes';

async function startPkc({ engine }: TestNode): ReturnType<typeof PKC> {
  const client = { url: engine.rpc.url, headers: { authorization: engine.rpc.authorization } };
  const pkc = await PKC({
    dataPath: temporaryFolder(),
    kuboRpcClientsOptions: [client],
    pubsubKuboRpcClientsOptions: [client],
    httpRoutersOptions: [],
    ipfsGatewayUrls: [],
  });
  onTestFinished(() => pkc.destroy());
  return pkc;
}

test('pkc-js hosts a board on one engine, and reads it and posts to it through another', async () => {
  const [hostNode, readerNode] = await startPair();
  const [host, reader] = await Promise.all([startPkc(hostNode), startPkc(readerNode)]);
  const errors: unknown[] = [];

  const board = await host.createCommunity({
    title: 'Leaves',
    settings: { challenges: [{ name: 'question', options: { question: '2 + 3?', answer: '5' } }] },
  });
  board.on('error', (error) => errors.push(error));
  await board.start();
  await expect.poll(() => board.updateCid, PATIENTLY).toBeDefined();
  expect(await readerNode.engine.askPeersForName(board.address, never())).toEqual({ cid: board.updateCid });

  const seen = await reader.createCommunity({ address: board.address });
  seen.on('error', (error) => errors.push(error));
  await seen.update();
  await expect.poll(() => seen.title, PATIENTLY).toBe('Leaves');

  const signer = await reader.createSigner();
  async function post(fields: { content: string; parentCid?: string; postCid?: string }): Promise<string> {
    const comment = await reader.createComment({ communityAddress: board.address, signer, ...fields });
    comment.once('challenge', () => void comment.publishChallengeAnswers(['5']));
    const verdict = new Promise((resolve) => comment.once('challengeverification', resolve));
    await readerNode.engine.whenTopicHasPeer(board.address, never());
    await comment.publish();
    expect(await verdict).toMatchObject({ challengeSuccess: true });
    return comment.cid ?? '';
  }

  const cid = await post({ content: 'First' });
  await post({ content: 'Second', parentCid: cid, postCid: cid });
  await expect.poll(() => seen.posts.pages.hot?.comments[0]?.replyCount, PATIENTLY).toBe(1);

  // A post's update is read through the board's folder of post updates.
  const bucket = Object.values(seen.postUpdates ?? {})[0];
  const update = await readerNode.engine.readFile(`${bucket}/${cid}/update`, { maxBytes: 100_000, signal: never() });
  expect(JSON.parse(Buffer.from(update).toString())).toMatchObject({ cid, replyCount: 1 });
  const thread = await reader.createComment({ cid });
  await thread.update();
  await expect
    .poll(() => thread.replies.pages.best?.comments.map((reply) => reply.content), PATIENTLY)
    .toEqual(['Second']);

  await thread.stop();
  await seen.stop();
  await board.delete();
  await expect(hostNode.kubo.files.stat(`/${board.address}`)).rejects.toThrow('file does not exist');
  expect(errors).toEqual([]);
});
