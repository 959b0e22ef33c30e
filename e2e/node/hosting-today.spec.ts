import { solveSum } from '../support/posting';
import { leaveOldBoard } from '../support/stuck-board';
import { expect, test } from '../support/visitor';

test('today’s strict client reads a board hosted here, and posts to it through its challenge', async ({
  newNode,
  visit,
}) => {
  const host = await newNode().serve();
  const board = await host.createBoard('Tea', 'math');
  const { id: thread } = await host.json('post', board, 'From Fiveleaf', '--subject', 'Hello');
  const { client, read } = await visit(host, board);
  const answer = ({ challenge }: { challenge: string }) => solveSum(challenge);

  const wrong = await client.reply(board, thread, { content: 'Wrong' }, { answer: 'none' });
  expect(wrong).toMatchObject({ success: false, challengeErrors: { 0: 'Wrong answer.' } });
  const reply = await client.reply(board, thread, { content: 'From today' }, { answer });
  const second = await client.post(board, { title: 'Regretted' }, { answer });
  expect([reply, second]).toMatchObject([{ update: { number: 2 } }, { update: { number: 3 } }]);
  expect(await client.edit(board, second.cid!, { deleted: true })).toMatchObject({ success: true });
  // These replies are too long for the page inside the thread's update.
  for (let times = 0; times < 8; times++)
    await client.reply(board, thread, { content: `${times} ${'long '.repeat(7_500)}` }, { answer });
  await host.json('mod', board, reply.cid!, 'ban', '--reason', 'For a test');

  await expect.poll(async () => (await read(10)).posts[1]!.update.reason).toBe('For a test');
  expect((await read(10)).posts.slice(0, 2)).toMatchObject([
    { cid: thread },
    { cid: reply.cid, comment: { content: 'From today' } },
  ]);
  expect(await client.post(board, { title: 'Again' }, { answer })).toMatchObject({
    reason: 'Author is banned',
    challengeErrors: { 0: expect.stringMatching(/until .* UTC\. Reason: For a test$/) },
  });
  expect((await host.json('thread', `${board}/thread/${thread}`)).posts[1]).toMatchObject({ text: 'From today' });
});

test(
  'it also reads a board of the longest posts and the deepest replies',
  { tag: '@long' },
  async ({ newNode, visit }) => {
    test.slow();
    const host = newNode();
    let count = 0;
    const board = await leaveOldBoard(host, async ({ community, take }) => {
      // Keep stock pkc-js from publishing, so that Fiveleaf is the first to publish these posts.
      Object.assign(community, { syncIpnsWithDb: async () => undefined });
      const post = (fields: object) => take('comment', { content: `Post ${++count}`, ...fields });
      const long = () => ({ content: `${count} ${'😀'.repeat(9_700)}` });
      const [deep, wide] = [await post({}), await post({})];
      for (let parentCid = deep, depth = 0; depth < 300; depth++) parentCid = await post({ parentCid, postCid: deep });
      const busy = await post({ parentCid: wide, postCid: wide });
      for (let times = 0; times < 30; times++)
        for (const place of [{}, { parentCid: wide, postCid: wide }, { parentCid: busy, postCid: wide }])
          await post({ ...place, ...long() });
    });
    await host.serve();
    const { client, read } = await visit(host, board);
    await expect.poll(async () => (await client.open(board)).record.posts, { timeout: 240_000 }).toBeDefined();
    expect((await read(count)).record.posts.pages.active).toHaveProperty('nextCid');
    expect(await host.json('status')).toMatchObject({ problems: {}, setAside: {} });
  },
);
