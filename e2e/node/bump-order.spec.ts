import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mergeTests } from '@playwright/test';
import { configure, stateOf, threadsOn, writeConfig } from '../support/manager';
import { LAUNCHER } from '../support/node';
import { ACTIVE_SORT, expect, now, test as withToday } from '../support/today';
import { test as withVisitor } from '../support/visitor';

const test = mergeTests(withToday, withVisitor);
const under = (thread: string) => ({ parentCid: thread, postCid: thread });
const PURGED = '5chan board manager: thread purged — exceeded board capacity';

test('a sage bumps nothing: not in the published order, the catalog, or the manager’s eyes', async ({
  hosted,
  newNode,
}) => {
  const { host, board, read, accept } = await hosted();
  const [a, b] = [await host.json('post', board, 'A'), await host.json('post', board, 'B')];
  const reader = await newNode().serve('--peer', await host.address());
  // Enough replies that the list of threads no longer holds them all.
  for (let count = 0; count < 7; count++)
    await accept('comment', { ...under(a.id), content: `${count}\r\nsage\r\nMore` });
  await reader.json('post', a.thread, 'No bump', '--options', 'sage');
  expect((await read(10)).sorts.active).toEqual([b.id, a.id]);
  for (const node of [host, reader]) expect(await threadsOn(node, board)).toBe('B A');
  expect((await reader.json('thread', a.thread)).posts.at(-1)).toMatchObject({ text: 'No bump', sage: true });

  await host.json('board', 'edit', board, '--per-page', '1', '--pages', '1');
  await expect.poll(() => threadsOn(host, board)).toBe('B (A)');
});

test('at the bump limit a thread sinks or is archived, as its owner has chosen', async ({ hosted }) => {
  const { host, api, board, client, accept } = await hosted();
  const limit = async () => (await client.open(board)).record.pageSorts.posts.active.publicOptions.bumpLimit;
  expect(await host.json('board', 'edit', board, '--bump-limit', '2', '--at-bump-limit', 'sink')).toMatchObject({
    atBumpLimit: 'sink',
  });
  await expect.poll(limit).toBe('2');
  const began = now() - 100;
  const a = await accept('comment', { content: 'A', timestamp: began });
  const reply = (second: number, content: string) =>
    accept('comment', { ...under(a), content, timestamp: began + second });
  await reply(1, 'sage');
  await reply(2, 'The last to bump');
  await accept('comment', { content: 'B', timestamp: began + 3 });
  await reply(4, 'Too late');
  expect(await threadsOn(host, board)).toBe('B A');

  const preview = (settings: object) => api.call('manager.preview', { board, settings });
  expect(await preview({ bumpLimit: 2, atBumpLimit: 'sink' })).toEqual([{ board, actions: [], sinking: 1 }]);
  expect(await preview({ bumpLimit: 2 })).toMatchObject([
    { actions: [{ kind: 'archive', rule: 'bumpLimit', postId: a }] },
  ]);
  const [{ actions }] = await preview({ bumpLimit: 9, perPage: 1, pages: 1 });
  expect(actions, 'by the order that the new limit would give').toMatchObject([{ rule: 'capacity', title: 'B' }]);

  await host.json('board', 'edit', board, '--disable', 'bump-limit');
  await expect.poll(limit).toBeUndefined();
  expect(await threadsOn(host, board)).toBe('A B');
  await host.json('board', 'edit', board, '--enable', 'bump-limit', '--reset', 'at-bump-limit');
  await expect.poll(() => threadsOn(host, board)).toBe('B (A)');
  expect(await host.run(['board', 'edit', board, '--at-bump-limit', 'lock'])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('archive, sink'),
  });

  await test.step('a manager does not undo a limit that another has written since, and takes its own along', async () => {
    const pages = { posts: [{ name: 'active', options: { bumpLimit: '7' } }] };
    await api.call('manager.editBoard', {
      board,
      rpcUrl: 'ws://127.0.0.1:1',
      fields: { settings: { challenges: [], pages } },
    });
    const c = await accept('comment', { content: 'C' });
    for (const content of ['One', 'Two']) await accept('comment', { ...under(c), content });
    await expect.poll(() => threadsOn(host, board)).toContain('(C)');
    expect(await limit()).toBe('7');
    await host.json('board', 'remove', board);
    await expect.poll(limit).toBe('300');
  });
});

test('with noArchive, threads beyond the capacity are purged, archived ones included', async ({ hosted }) => {
  const { host, api, board, setFeatures } = await hosted();
  const [a, b, pinned] = [
    await host.json('post', board, 'A'),
    await host.json('post', board, 'B'),
    await host.json('post', board, 'P'),
  ];
  await host.json('mod', board, a.id, 'archive');
  await host.json('mod', board, pinned.id, 'pin');
  await setFeatures({ noArchive: true });
  configure(host, board, { perPage: 2, pages: 1, bumpLimit: 1, saveBeforePurge: true });
  await host.json('post', b.thread, 'At the limit');
  await host.json('post', board, 'C');
  await expect.poll(() => threadsOn(host, board)).toBe('P C B');
  await expect
    .poll(async () => (await api.call('manager.get', { board })).journal)
    .toMatchObject([{ action: { kind: 'purge', rule: 'capacity', postId: a.id, reason: PURGED } }]);
  expect(await host.json('thread', a.thread, '--offline')).toMatchObject({ saved: true, posts: [{ text: 'A' }] });
});

test('on today’s node the manager writes its limit into the sort, and archives only by the order that follows', async ({
  today,
  newNode,
}) => {
  const rpc = await today.rpc();
  const options = { noBumpKeywords: 'sage', bumpLimit: '1' };
  const board = await today.board({
    plain: true,
    pages: {
      posts: [
        { name: 'new', preloaded: true },
        { name: ACTIVE_SORT, options },
      ],
    },
    allSorts: true,
  });
  rpc.host(board);
  const began = now() - 100;
  const a = board.seed({ content: 'A', timestamp: began });
  board.seed({ content: 'First', timestamp: began + 1 }, { parent: a });
  // B and C tie, and then today's order has the earlier one first.
  const [, c] = ['B', 'C'].map((content) => board.seed({ content, timestamp: began + 2 }));
  board.seed({ content: 'Bumps under the new limit alone', timestamp: began + 3 }, { parent: a });
  await board.publish();

  const node = newNode();
  writeConfig(node, 'global.json', { rpcUrl: rpc.url });
  configure(node, board.name!, { perPage: 2, pages: 1, bumpLimit: 2, atBumpLimit: 'sink' });
  await node.serve();
  await expect.poll(() => board.posts.all.filter(({ marks }) => marks.archived).map(({ cid }) => cid)).toEqual([c]);
  expect(board.record.pageSorts.posts.active.publicOptions).toEqual({ ...options, bumpLimit: '2' });
});

test('the preset gives a board today’s sorts, unless its node lacks them', async ({ today, newNode }) => {
  const rpc = await today.rpc();
  const [first, second] = [
    await today.board({ plain: true, pages: null }),
    await today.board({ plain: true, pages: null }),
  ];
  for (const board of [first, second]) rpc.host(board);
  const add = (name: string) => newNode().run(['board', 'add', name, '--rpc-url', rpc.url, '--apply-defaults']);
  expect(await add(first.name!)).toMatchObject({ code: 0, stderr: '' });
  await expect
    .poll(() => first.record.pageSorts?.posts.active.publicOptions)
    .toEqual({ noBumpKeywords: 'sage', bumpLimit: '300' });
  rpc.installed.delete(ACTIVE_SORT);
  expect(await add(second.name!)).toMatchObject({ code: 0, stderr: expect.stringContaining('has no sage') });
  await expect.poll(() => second.record.features?.requirePostLink).toBe(true);
  expect(second.record.pageSorts).toBeUndefined();
});

test('with the sweep off, an expired thread is purged only when its board changes', async ({ newNode }) => {
  const node = newNode();
  const board = await node.createBoard();
  const [a, b] = [await node.json('post', board, 'A'), await node.json('post', board, 'B')];
  configure(node, board, { archivePurgeSeconds: 5, moderationReasons: { lockBumpLimit: 'Full' } });
  node.variables.PURGE_SWEEP_INTERVAL_SECONDS = 'soon';
  expect(await node.run(['start'])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('PURGE_SWEEP_INTERVAL_SECONDS'),
  });

  const env = { ...node.env, PURGE_SWEEP_INTERVAL_SECONDS: '0', HEARTBEAT_INTERVAL_SECONDS: '0.2' };
  const daemon = spawn(process.execPath, [LAUNCHER, 'start'], { env });
  let output = '';
  for (const stream of [daemon.stdout, daemon.stderr]) stream.on('data', (text) => (output += text));
  try {
    await expect.poll(() => output).toContain('Started 1 board manager(s)');
    expect(output).toContain('lockBumpLimit does nothing');
    await node.json('mod', board, a.id, 'archive');
    await expect.poll(() => stateOf(node, board).archivedThreads[a.id]).toBeDefined();
    const { archivedTimestamp } = stateOf(node, board).archivedThreads[a.id];
    await expect.poll(now).toBeGreaterThan(archivedTimestamp + 7);
    expect(await threadsOn(node, board)).toBe('B (A)');
    await node.json('post', b.thread, 'News');
    await expect.poll(() => threadsOn(node, board)).toBe('B');
  } finally {
    daemon.kill();
    await once(daemon, 'exit');
  }
});
