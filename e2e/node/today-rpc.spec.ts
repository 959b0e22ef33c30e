import { textsOf } from '../support/api';
import { configure, stateOf, writeConfig } from '../support/manager';
import { ACTIVE_SORT, expect, now, test } from '../support/today';

test('the pkc-rpc engine reads pages and posts through today’s node, and again after a dropped connection', async ({
  today,
  newNode,
}) => {
  const rpc = await today.rpc();
  const board = await today.board({
    plain: true,
    challenges: 'question',
    pageBytes: 8000,
    features: { pseudonymityMode: 'per-post' },
  });
  const [thread, removed] = Array.from({ length: 12 }, (_, index) =>
    board.seed({ content: `Thread ${index}`, timestamp: now() - 99 }),
  );
  for (let index = 0; index < 12; index++) board.seed({ content: `Reply ${index}` }, { parent: thread });
  await board.moderate(removed!, { removed: true });
  const node = await (await newNode().serve()).set({ engine: 'pkc-rpc', pkcRpcUrl: rpc.url });
  const route = `${board.key}/thread/${thread}`;

  expect((await node.json('catalog', board.key)).threads).toHaveLength(11);
  expect((await node.json('thread', `${board.key}/thread/${removed}`)).posts).toMatchObject([
    { deletedBy: 'moderator' },
  ]);
  await node.json('post', route, 'Through the node', '--answer', '4');
  expect(board.received).toMatchObject([{ publication: { communityName: board.name }, answers: { 1: '4' } }]);
  expect((await node.run(['post', route, 'Wrong', '--answer', '5'])).stderr).toContain('Refused');

  rpc.dropConnections();
  board.seed({ content: 'Meanwhile' }, { parent: thread });
  await board.publish();
  await expect
    .poll(async () => textsOf(await node.json('thread', route)).slice(13))
    .toEqual(['Through the node', 'Meanwhile']);

  await node.set({ pkcRpcUrl: `${rpc.url}-wrong` });
  await expect
    .poll(async () => (await node.run(['catalog', board.key])).stderr)
    .toContain('it refused the key in the URL');
});

test('the manager runs a board on today’s node, and no edit costs it its sorts or its exempt staff', async ({
  today,
  newNode,
}) => {
  const rpc = await today.rpc();
  const challenges = [{ name: 'fail', exclude: [{ publicationType: { post: true } }] }];
  const board = await today.board({ plain: true, challenges });
  rpc.host(board);
  const name = board.name!;
  const [oldest] = ['A', 'B', 'C'].map((content, index) => board.seed({ content, timestamp: now() - 30 + index }));
  await board.publish();
  const sorts = structuredClone(board.record.pageSorts);
  expect(JSON.stringify(sorts)).toContain(ACTIVE_SORT);

  const node = newNode();
  writeConfig(node, 'global.json', { rpcUrl: rpc.url, defaults: { perPage: 2, pages: 1 } });
  configure(node, name);
  const api = await (await node.serve()).api();
  await expect.poll(() => board.posts.get(oldest!)?.marks).toMatchObject({ archived: true });
  await expect.poll(() => Object.keys(stateOf(node, name).archivedThreads)).toEqual([oldest]);
  const manager = Object.keys(board.record.roles).find((address) => address !== board.owner.address)!;
  expect(board.record.challenges[0].exclude).toContainEqual({ publicKeys: [manager] });

  await test.step('it goes on after a dropped connection', async () => {
    rpc.dropConnections();
    board.seed({ content: 'D' });
    await board.publish();
    await expect.poll(() => board.posts.all.filter(({ marks }) => marks.archived).length).toBe(2);
  });

  await test.step('excludes in the old words are translated, and a role is really taken away', async () => {
    const exclude = [{ role: ['moderator'] }, { address: [manager, 'mod.bso'], postCount: 1 }];
    await api.call('manager.editBoard', {
      board: name,
      rpcUrl: rpc.url,
      fields: { settings: { challenges: [{ name: 'fail', exclude }] } },
    });
    await expect
      .poll(() => board.record.challenges[0].exclude)
      .toEqual([
        { roles: ['moderator'] },
        { publicKeys: [manager], postCount: 1 },
        { names: ['mod.bso'], postCount: 1 },
      ]);
    await node.json('board', 'remove', name);
    await expect.poll(() => Object.keys(board.record.roles)).toEqual([board.owner.address]);
  });
  expect(board.record.pageSorts).toEqual(sorts);
  expect(rpc.calls.filter(({ error }) => error)).toEqual([]);
});

test('a preset in today’s words exempts staff on a board of pkc-js 0.0.23 too', async ({ newNode }) => {
  const node = await newNode().serve();
  const board = await node.createBoard();
  const fields = {
    settings: { challenges: [{ name: 'fail', exclude: [{ roles: ['owner'], publicationType: { post: true } }] }] },
  };
  await (await node.api()).call('manager.editBoard', { board, rpcUrl: 'ws://127.0.0.1:1', fields });
  await node.json('post', board, 'From its owner');
  const visitor = await newNode().serve('--peer', await node.address());
  expect(await visitor.run(['post', board, 'From a stranger'])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('Refused'),
  });
});
