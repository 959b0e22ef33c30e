import path from 'node:path';
import type { Overrides } from '../../src/shared/model/lifecycle';
import { hostAndReader, inThread, on, photo } from '../support/api';
import { writeConfig, configure } from '../support/manager';
import { expect, type FiveleafNode } from '../support/node';
import { test } from '../support/rpc-node';
import { publish } from '../support/stock-node';

const storedFile = [{ path: expect.any(String) }];

async function managerOf(node: FiveleafNode, board: string) {
  const api = await node.api();
  const entriesOn = async (postId: string) =>
    (await api.call('manager.get', { board })).journal.filter(
      (entry) => 'action' in entry && entry.action.kind === 'purge' && entry.action.postId === postId,
    );
  return {
    entriesOn,
    set: (settings: Overrides) => api.call('manager.save', { board, settings: { saveBeforePurge: true, ...settings } }),
    whenPurged: (postId: string) =>
      expect
        .poll(() => entriesOn(postId), { timeout: 40_000 })
        .toContainEqual({ at: expect.any(Number), action: expect.anything() }),
  };
}

test('removed and deleted threads are saved whole before their purge, and survive an export', async ({ newNode }) => {
  const { host, board, reader } = await hostAndReader(newNode);
  const manager = await managerOf(host, board);
  await manager.set({});
  const removed = await reader.json('post', board, 'Removed', '--file', await photo(reader, 'a.jpg', 'red'));
  await reader.json('post', removed.thread, 'Innocent', '--file', await photo(reader, 'b.jpg', 'blue'));
  const rude = await reader.json('post', removed.thread, 'Rude');
  const deleted = await reader.json('post', board, 'Deleted');
  await host.json('post', deleted.thread, 'Another’s reply');
  await host.json('mod', board, rude.id, 'remove');
  await host.json('mod', board, removed.id, 'remove', '--reason', 'Off topic');
  await reader.json('delete', board, deleted.id);
  // Reading the board erases both threads from the owner's cache.
  expect((await host.json('catalog', board)).threads).toEqual([]);

  await manager.set({ archivePurgeSeconds: 1 });
  await Promise.all([removed.id, deleted.id].map(manager.whenPurged));
  const posts = [
    { text: 'Removed', deletedBy: 'moderator', deletedReason: 'Off topic', files: storedFile },
    { text: 'Innocent', files: storedFile },
    { text: 'Rude', deletedBy: 'moderator' },
  ];
  expect(await host.json('thread', removed.thread)).toMatchObject({ saved: true, state: 'gone', posts });
  expect(await host.json('thread', deleted.thread)).toMatchObject({
    saved: true,
    posts: [{ text: 'Deleted', deletedBy: 'author' }, { text: 'Another’s reply' }],
  });
  const { posts: stored } = await (await host.api()).call('thread.get', inThread(board, removed.id));
  expect(stored.map(({ removal }) => removal?.kept)).toEqual([true, undefined, true]);

  const [zip, heir] = [path.join(host.home, 'removed.chan.zip'), newNode()];
  await host.json('archive', 'export', removed.thread, '--out', zip);
  await heir.json('archive', 'import', zip);
  expect(await heir.json('thread', removed.thread, '--offline')).toMatchObject({ posts });
});

test('what its author deletes is saved before its purge, unless deletions are honoured', async ({ newNode }) => {
  const { host, board, reader } = await hostAndReader(newNode);
  const manager = await managerOf(host, board);
  await manager.set({});
  const deleteAndPurge = async ({ id }: { id: string }) => {
    await reader.json('delete', board, id);
    await manager.whenPurged(id);
  };

  const [alone, live] = [await reader.json('post', board, 'Alone'), await reader.json('post', board, 'Live')];
  await deleteAndPurge(alone);
  await deleteAndPurge(await reader.json('post', live.thread, 'Regretted'));
  expect(await host.json('thread', alone.thread)).toMatchObject({
    saved: true,
    posts: [{ text: 'Alone', deletedBy: 'author' }],
  });
  expect(await host.json('thread', live.thread)).toMatchObject({
    saved: true,
    state: 'live',
    posts: [{ text: 'Live' }, { text: 'Regretted', deleted: true }],
  });

  await (await host.api()).call('settings.setSaving', { honourDeletions: true });
  const [lone, answered] = [await reader.json('post', board, 'Lone'), await reader.json('post', board, 'Answered')];
  await host.json('post', answered.thread, 'Another’s reply');
  await manager.set({ archivePurgeSeconds: 1 });
  await deleteAndPurge(lone);
  await deleteAndPurge(answered);
  const savedLone = await (await host.api()).call('thread.get', inThread(board, lone.id));
  expect(savedLone.thread?.saved).not.toBe(true);
  expect(await host.json('thread', answered.thread, '--offline')).toMatchObject({
    saved: true,
    posts: [{ text: '', deleted: true }, { text: 'Another’s reply' }],
  });
});

test('a thread that was rejected from the queue with a reason is saved and purged too', async ({ newNode }) => {
  const { host, board, reader } = await hostAndReader(newNode);
  const [api, manager] = [await host.api(), await managerOf(host, board)];
  const settings = await api.call('hosting.settings', on(board));
  await api.call('hosting.edit', { ...on(board), settings: { ...settings, holdForApproval: true } });
  await manager.set({ archivePurgeSeconds: 1 });
  const { id, thread } = await reader.json('post', board, 'Held');
  await host.json('mod', board, id, 'reject', '--reason', 'Off topic');
  await manager.whenPurged(id);
  expect(await host.json('thread', thread)).toMatchObject({ saved: true, posts: [{ text: 'Held', deleted: true }] });
});

test(
  'a deleted thread on an RPC node is not purged until it could be read',
  { tag: '@long' },
  async ({ newNode, rpcNode }) => {
    test.slow();
    const board = await rpcNode.createBoard({ settings: { challenges: [] } });
    const signer = await rpcNode.client.createSigner();
    const id = await rpcNode.post(board, { content: 'Deleted', signer });
    await rpcNode.post(board, { content: 'Its own reply', parentCid: id, postCid: id, signer });
    const node = newNode();
    writeConfig(node, 'global.json', { rpcUrl: rpcNode.url });
    configure(node, board, { saveBeforePurge: true });
    const api = await (await node.serve()).api();
    const manager = await managerOf(node, board);
    await expect.poll(async () => (await api.call('manager.get', { board })).glance?.live).toBe(1);

    await publish(
      await rpcNode.client.createCommentEdit({ communityAddress: board, commentCid: id, deleted: true, signer }),
    );
    await expect.poll(() => manager.entriesOn(id), { timeout: 60_000 }).not.toEqual([]);
    expect(await manager.entriesOn(id)).toMatchObject([{ failure: expect.stringContaining('could not be saved') }]);

    await api.call('peers.add', { address: rpcNode.peer });
    await manager.whenPurged(id);
    expect(await node.json('thread', `${board}/thread/${id}`, '--offline')).toMatchObject({
      saved: true,
      posts: [{ text: 'Deleted', deletedBy: 'author' }, { text: 'Its own reply' }],
    });
  },
);
