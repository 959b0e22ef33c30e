import { existsSync, readFileSync } from 'node:fs';
import { configure, managerFile, stateOf, threadsOn, writeConfig } from '../support/manager';
import { expect, test } from '../support/rpc-node';
import { publish } from '../support/stock-node';

test(
  'a board on an RPC node is managed, through a restart of that node and a change of address',
  { tag: '@long' },
  async ({ newNode, rpcNode, names }) => {
    test.slow();
    // This challenge refuses every moderation until the manager's key is exempted from it.
    const challenges = [
      { name: 'fail', exclude: [{ publicationType: { post: true, reply: true, commentEdit: true } }] },
    ];
    const board = await rpcNode.createBoard({ settings: { challenges } });
    const author = await rpcNode.client.createSigner();
    const [a, b] = [
      await rpcNode.post(board, { content: 'A' }),
      await rpcNode.post(board, { content: 'B', signer: author }),
    ];
    await rpcNode.post(board, { content: 'reply', parentCid: b, postCid: b, signer: author });
    await rpcNode.post(board, { content: 'C' });

    const node = newNode();
    writeConfig(node, 'global.json', { rpcUrl: rpcNode.url, defaults: { perPage: 2, pages: 1 } });
    configure(node, board, { note: 'mine' });
    const api = await (await node.serve('--peer', rpcNode.peer)).api();
    const status = async () => (await api.call('manager.list', {}))[0];
    const seen = () => threadsOn(node, board);
    await expect.poll(seen).toBe('C B (A)');
    expect(await status()).toMatchObject({ board, state: 'running', hostedHere: false });
    await expect.poll(() => Object.keys(stateOf(node, board).archivedThreads)).toEqual([a]);

    await test.step('a thread that its author deletes is purged, though no page lists it', async () => {
      await publish(
        await rpcNode.client.createCommentEdit({
          communityAddress: board,
          commentCid: b,
          deleted: true,
          signer: author,
        }),
      );
      await rpcNode.post(board, { content: 'D' });
      await expect
        .poll(async () => (await api.call('manager.get', { board })).journal)
        .toContainEqual({
          at: expect.any(Number),
          action: expect.objectContaining({ rule: 'purgeDeleted', postId: b }),
        });
    });

    await test.step('it reconnects by itself, never shows the key, and takes its role back', async () => {
      await rpcNode.stop();
      await expect
        .poll(status)
        .toMatchObject({ state: 'failed', problem: expect.stringContaining(`ws://127.0.0.1:${rpcNode.port}`) });
      await rpcNode.resume();
      await expect.poll(status).toMatchObject({ state: 'running' });
      await expect.poll(() => rpcNode.board(board).catch(() => undefined)).toBeDefined();
      await (await rpcNode.board(board)).edit({ roles: {} });
      await rpcNode.post(board, { content: 'E' });
      await expect.poll(seen).toBe('E D (C) (A)');
      expect(readFileSync(`${node.home}/logs/fiveleaf.log`, 'utf8')).not.toContain('secret-key');
    });

    await test.step('its folder follows the board to a new address', async () => {
      const { privateKey } = stateOf(node, board).signers[board];
      names.set('tea.bso', board);
      await (await rpcNode.client.createCommunity({ address: board })).edit({ address: 'tea.bso' });
      await expect.poll(status).toMatchObject({ board: 'tea.bso', state: 'running' });
      expect(existsSync(managerFile(node, 'boards', board))).toBe(false);
      expect(JSON.parse(readFileSync(managerFile(node, 'boards', 'tea.bso', 'config.json'), 'utf8'))).toEqual({
        address: 'tea.bso',
        note: 'mine',
      });
      expect(stateOf(node, 'tea.bso')).toMatchObject({
        signers: { 'tea.bso': { privateKey } },
        archivedThreads: { [a]: {} },
      });
    });

    await test.step('and from one name to another while the manager is off', async () => {
      await node.stop();
      names.set('coffee.bso', board);
      await (await rpcNode.client.createCommunity({ address: 'tea.bso' })).edit({ address: 'coffee.bso' });
      const later = await (await node.serve()).api();
      await expect
        .poll(() => later.call('manager.list', {}))
        .toMatchObject([{ board: 'coffee.bso', state: 'running' }]);
    });
  },
);

test('a reply to one thread fetches no page of the others', { tag: '@long' }, async ({ newNode, rpcNode }) => {
  const board = await rpcNode.createBoard();
  const replyTo = (op: string, content: string) => rpcNode.post(board, { content, parentCid: op, postCid: op });
  for (const name of ['One', 'Two', 'Three']) {
    const op = await rpcNode.post(board, { content: name });
    await Promise.all(Array.from({ length: 8 }, (_, index) => replyTo(op, `${index}`.padEnd(38_000, 'x'))));
  }
  const small = await rpcNode.post(board, { content: 'Small' });
  // The big threads keep changing until the board has stopped re-signing them, so wait for that.
  const isSettled = async () => {
    const community = await rpcNode.board(board);
    const [db, page] = [community._dbHandler, community.raw.communityIpfs?.posts?.pages.hot];
    const current = page?.comments.filter(
      ({ commentUpdate: { cid, updatedAt } }) =>
        db.queryCommentUpdateTimestampBucketReplies({ cid })?.updatedAt === updatedAt,
    );
    return current?.length === 4 && db.queryCommentsToBeUpdated().length === 0;
  };
  await expect.poll(isSettled, { timeout: 90_000 }).toBe(true);

  const node = newNode();
  writeConfig(node, 'global.json', { rpcUrl: rpcNode.url });
  configure(node, board);
  const api = await (await node.serve()).api();
  const lastToFall = async () => (await api.call('manager.get', { board })).glance?.nextToFall.at(-1)?.title;
  const fetches = () => rpcNode.calls.filter((method) => method === 'getCommentPage').length;
  await expect.poll(lastToFall).toBe('Small');
  expect(fetches()).toBe(3);

  await api.call('manager.save', { board, settings: { bumpLimit: 1, enabled: { bumpLimit: false } } });
  await replyTo(small, 'Hello');
  const overLimit = async () =>
    (await api.call('manager.preview', { board, settings: { bumpLimit: 1 } }))[0]?.actions.length;
  await expect.poll(overLimit).toBe(4);
  expect(fetches()).toBe(3);
});
