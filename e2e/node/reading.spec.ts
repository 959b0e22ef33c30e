import { hostAndReader, inThread, on, textsOf } from '../support/api';
import { expect, test } from '../support/stock-pkc';

test('the catalog is in bump order, with pinned threads first and states marked', async ({ newNode }) => {
  const { host, board, reader } = await hostAndReader(newNode);
  const [pinned, bumped, locked, archived] = [
    await host.json('post', board, 'pinned'),
    await host.json('post', board, 'bumped'),
    await host.json('post', board, 'locked'),
    await host.json('post', board, 'archived'),
  ];
  await reader.json('post', bumped.thread, 'bump');
  await host.json('mod', board, pinned.id, 'pin');
  await host.json('mod', board, locked.id, 'lock');
  await host.json('mod', board, archived.id, 'archive');

  expect((await reader.json('catalog', board)).threads).toMatchObject([
    { text: 'pinned', pinned: true, locked: false, archived: false },
    { text: 'bumped', replyCount: 1 },
    { text: 'archived', archived: true },
    { text: 'locked', locked: true },
  ]);
  expect(await reader.json('thread', archived.thread)).toMatchObject({ state: 'archived' });
  expect(await reader.run(['post', locked.thread, 'x'])).toMatchObject({
    code: 1,
    stderr: 'fiveleaf: Not sent: This thread is locked and takes no more replies.\n',
  });
});

test('deleted and removed posts are marked and emptied, and purged ones go', async ({ newNode }) => {
  const { host, board, reader } = await hostAndReader(newNode);
  await host.json('board', 'edit', board, '--disable', 'purge-deleted');
  const op = await host.json('post', board, 'Opening post');
  const [deleted, removed, purged] = [
    await reader.json('post', op.thread, 'to delete'),
    await reader.json('post', op.thread, 'to remove'),
    await reader.json('post', op.thread, 'to purge'),
  ];
  expect(await reader.run(['delete', board, op.id])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('Only the author'),
  });
  await reader.json('thread', op.thread);
  expect((await reader.run(['mod', board, op.id, 'pin'])).stderr).toContain('Only the board’s moderators');
  expect((await host.run(['mod', board, op.id, 'approve'])).stderr).toContain('not waiting for approval');
  await reader.json('delete', board, deleted.id);
  await host.json('mod', board, removed.id, 'remove', '--reason', 'Off topic');
  await host.json('mod', board, purged.id, 'purge');
  const next = await host.json('post', op.thread, 'next');
  expect(next.number).toBe(purged.number + 1);

  expect((await reader.json('thread', op.thread)).posts).toMatchObject([
    { id: op.id },
    { id: deleted.id, text: '', deleted: true, deletedBy: 'author' },
    { id: removed.id, text: '', deleted: true, deletedBy: 'moderator' },
    { id: next.id, own: false },
  ]);
  const { posts } = await (await reader.api()).call('thread.get', inThread(board, op.id));
  expect(posts[2]?.removal).toEqual({ by: 'moderator', reason: 'Off topic' });
});

test('a thread that the board drops is gone, and one it never had is not found', async ({ newNode }) => {
  const { host, board, reader } = await hostAndReader(newNode);
  const [deleted, purged] = [await reader.json('post', board, 'deleted'), await host.json('post', board, 'purged')];
  await reader.json('catalog', board);
  await reader.json('delete', board, deleted.id);
  await host.json('mod', board, purged.id, 'purge');

  expect((await reader.json('catalog', board)).threads).toEqual([]);
  expect(await reader.json('thread', deleted.thread)).toMatchObject({
    state: 'gone',
    posts: [{ text: '', deleted: true }],
  });
  expect(await reader.json('thread', purged.thread)).toMatchObject({ state: 'gone' });
  const unknown = await reader.run(['thread', `${board}/thread/Qm${'a'.repeat(44)}`]);
  expect(unknown).toMatchObject({ code: 1, stderr: expect.stringContaining('no such thread') });
});

test('with its host offline, a board says so and what is stored stays readable', async ({ newNode }) => {
  const { host, board, reader } = await hostAndReader(newNode);
  const { thread } = await host.json('post', board, 'Opening post');
  await host.json('post', thread, 'Reply');
  await reader.json('catalog', board);
  await Promise.all([host.stop(), reader.stop()]);

  await reader.serve();
  expect(textsOf(await reader.json('thread', thread, '--offline'))).toEqual(['Opening post', 'Reply']);
  expect((await reader.json('catalog', board, '--offline')).threads).toHaveLength(1);
  expect(reader.peerPid()).toBeUndefined();

  const [catalog, stored, post] = await Promise.all([
    reader.run(['catalog', board, '--json']),
    reader.json('thread', thread),
    reader.run(['post', thread, 'Anyone?']),
  ]);
  const silence = /^fiveleaf: .*The board did not answer within 15 seconds\. .*offline.*\n$/;
  expect(catalog).toEqual({ code: 1, stdout: '', stderr: expect.stringMatching(silence) });
  expect(post).toEqual({ code: 1, stdout: '', stderr: expect.stringMatching(silence) });
  expect(stored).toMatchObject({ state: 'unreachable', posts: [{ text: 'Opening post' }, { text: 'Reply' }] });
});

for (const [what, from, to] of [
  ['title', 'Someone else’s board', 'Forged'],
  ['post', 'Genuine words', 'Forged'],
] as const) {
  test(`a board record with an altered ${what} is refused, and the last good one stays`, async ({ newNode, stock }) => {
    const host = await stock.host();
    await host.post({ content: 'Genuine words' });
    await expect.poll(() => host.community.raw.communityIpfs?.posts).toBeDefined();
    const reader = await newNode().serve('--peer', host.peer);
    await reader.json('catalog', host.board);

    await host.community.stop();
    const record = host.community.raw.communityIpfs!;
    const { path } = await host.kubo.add(JSON.stringify(record).replace(from, to));
    await host.kubo.name.publish(path, { key: host.board });

    for (const node of [reader, reader, await newNode().serve('--peer', host.peer)]) {
      expect(await node.run(['catalog', host.board])).toMatchObject({
        code: 1,
        stderr: expect.stringContaining('has a bad signature'),
      });
    }
    const { board, threads } = await (await reader.api()).call('board.get', on(host.board));
    expect(board).toMatchObject({ details: { title: record.title }, reach: { problem: { code: 'bad-signature' } } });
    expect(threads).toMatchObject([{ op: { text: 'Genuine words' } }]);

    await host.community.start();
    await expect.poll(async () => (await reader.run(['catalog', host.board])).code).toBe(0);
  });
}
