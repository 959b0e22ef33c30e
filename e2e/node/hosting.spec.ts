import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { draftOf, hostAndReader, inThread, on, photo, textsOf } from '../support/api';
import { expect, isRunning, test } from '../support/node';

test('commands start what they need, and leave nothing running', async ({ newNode }) => {
  const node = newNode();
  const board = await node.createBoard();
  const first = await node.json('post', board, 'Opening post', '--subject', 'Hello', '--name', 'Leaf');
  expect(first).toMatchObject({ number: 1, pending: false });
  expect(await node.json('status')).toMatchObject({
    hosted: [board],
    peerAddresses: [expect.stringMatching(/^\/ip4\/127\.0\.0\.1\/tcp\/\d+\/p2p\/12D3KooW\w{44}$/)],
  });
  expect((await node.json('catalog', board)).threads).toMatchObject([
    { id: first.id, subject: 'Hello', name: 'Leaf', text: 'Opening post', replyCount: 0, pinned: false, files: [] },
  ]);
  await expect.poll(() => isRunning(node.contact.pid)).toBe(false);
});

test('commands that run at once share one core', async ({ newNode }) => {
  const node = newNode();
  const board = await node.createBoard();
  const posts = await Promise.all(['a', 'b', 'c', 'd'].map((text) => node.json('post', board, text)));
  expect(posts.map(({ number }) => number).sort((a, b) => a - b)).toEqual([1, 2, 3, 4]);
  expect((await node.json('catalog', board)).threads).toHaveLength(4);
});

test('a second core on the same folder is refused', async ({ newNode }) => {
  const node = await newNode().serve();
  const second = await node.run(['serve']);
  expect(second).toMatchObject({ code: 1, stdout: '', stderr: expect.stringContaining('already running') });
  expect(await (await node.api()).call('node.status', {})).toMatchObject({ peer: 'stopped' });
});

for (const signal of ['SIGTERM', 'SIGKILL'] as const) {
  test(
    `after ${signal}, the board, posts, pictures and drafts are there, and a reader sees new posts`,
    { tag: signal === 'SIGKILL' ? [] : ['@long'] },
    async ({ newNode }) => {
      const { host, board, peer, reader } = await hostAndReader(newNode);
      const { id, thread } = await host.json('post', board, 'Before', '--file', await photo(host, 'a.jpg', 'red'));
      const ref = inThread(board, id);
      await (await host.api()).call('draft.save', { target: ref, draft: draftOf('Half a thought') });
      const readerApi = await reader.api();
      await readerApi.call('view.follow', ref);
      await reader.json('post', thread, 'Accepted just before the end');

      await host.stop(signal);
      await host.serve();

      expect(await host.address()).toBe(peer);
      expect(await (await host.api()).call('draft.get', ref)).toMatchObject({ text: 'Half a thought' });
      await host.json('post', thread, 'After');
      const expected = ['Before', 'Accepted just before the end', 'After'];
      await expect.poll(async () => textsOf(await readerApi.call('thread.get', ref))).toEqual(expected);
      const { posts } = await readerApi.call('thread.get', ref);
      expect(posts.map(({ own }) => own)).toEqual([false, true, false]);
      expect(await readerApi.call('media.load', { id: posts[0]!.files[0]!.id })).toMatchObject({
        width: 640,
        height: 480,
      });
      expect(await reader.json('post', thread, 'And posting still works')).toMatchObject({ number: 4 });
    },
  );
}

test('a peer process that dies is restarted, and its boards and subscriptions resume', async ({ newNode }) => {
  const { host, board, reader } = await hostAndReader(newNode);
  const api = await reader.api();
  await api.call('view.follow', on(board));
  await api.call('board.refresh', on(board));
  for (const node of [host, reader]) {
    const dead = node.peerPid()!;
    process.kill(dead, 'SIGKILL');
    await expect.poll(() => (node.peerPid() ?? dead) !== dead).toBe(true);
  }
  await host.json('post', board, 'Still here');
  await expect.poll(async () => (await api.call('board.get', on(board))).threads[0]?.op.text).toBe('Still here');
});

test('a peer process that hangs is reported, not waited for', { tag: '@long' }, async ({ newNode }) => {
  const node = await newNode().serve();
  const board = await node.createBoard();
  process.kill(node.peerPid()!, 'SIGSTOP');
  const outcome = await node.run(['catalog', board]);
  process.kill(node.peerPid()!, 'SIGCONT');
  expect(outcome).toMatchObject({ code: 1, stderr: expect.stringContaining('has not responded for 30 seconds') });
  expect(await node.json('post', board, 'Awake')).toMatchObject({ number: 1 });
});

test('a peer stops when its core is killed', async ({ newNode }) => {
  const node = await newNode().serve();
  const board = await node.createBoard();
  const peer = node.peerPid()!;
  process.kill(node.contact.pid, 'SIGKILL');
  await expect.poll(() => isRunning(peer)).toBe(false);
  expect(await node.json('post', board, 'Back')).toMatchObject({ number: 1 });
});

test('peers are remembered', async ({ newNode }) => {
  const { host, board, reader } = await hostAndReader(newNode);
  await reader.stop();
  await host.json('post', board, 'Hello');
  expect((await reader.json('catalog', board)).threads).toMatchObject([{ text: 'Hello' }]);
});

test('a damaged board is reported and kept, and the others run', async ({ newNode }) => {
  const node = newNode();
  const [broken, whole] = [await node.createBoard('Broken'), await node.createBoard('Whole')];
  const file = path.join(node.home, 'pkc', 'communities', broken);
  const backup = readFileSync(file);
  writeFileSync(file, 'not a database');
  await node.serve();
  expect(await node.json('post', whole, 'Fine')).toMatchObject({ number: 1 });
  expect(await node.run(['catalog', broken])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining(`${file} is damaged`),
  });
  expect(readFileSync(file, 'utf8')).toBe('not a database');
  expect(await node.json('status')).toMatchObject({ failed: [broken] });

  writeFileSync(file, backup);
  expect(await node.json('post', broken, 'Restored')).toMatchObject({ number: 1 });
  expect(await node.json('status')).toMatchObject({ failed: [] });
});

test('the sample board is really hosted, and none of its posts is the user’s own', async ({ newNode }) => {
  const host = await newNode().serve();
  const { board } = await (await host.api()).call('board.createSample', {});
  const reader = await newNode().serve('--peer', await host.address());
  const counts = async () =>
    (await reader.json('catalog', board)).threads.map((thread: { replyCount: number }) => thread.replyCount + 1);
  await expect.poll(async () => (await counts()).reduce((sum: number, count: number) => sum + count, 0)).toBe(32);

  const api = await reader.api();
  const { threads } = await api.call('board.get', on(board));
  expect(threads[0]).toMatchObject({ pinned: true, op: { subject: 'Welcome to your sample board' } });
  for (const { op } of threads)
    expect(await api.call('media.load', { id: op.files[0]!.id })).toMatchObject({ mime: 'image/jpeg' });
  expect((await host.json('catalog', board)).threads.filter((thread: { own: boolean }) => thread.own)).toEqual([]);
});
