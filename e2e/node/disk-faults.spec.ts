import { readdirSync } from 'node:fs';
import path from 'node:path';
import Sqlite from 'better-sqlite3';
import { draftOf, inThread, on, photo, textsOf } from '../support/api';
import { expect, type Outcome } from '../support/node';
import { postAsRoomRunsOut } from '../support/room-running-out';
import { test } from '../support/small-disk';
import { seedPost, seedThread } from '../support/ui';

function expectOneLine({ code, stderr }: Outcome, cause: string): void {
  expect({ code, stderr }).toEqual({ code: 1, stderr: expect.stringMatching(/^fiveleaf: .+\n$/) });
  expect(stderr).toContain(cause);
}

test('a host on a full disk says so, loses nothing, and goes on once there is room', async ({ newNode, smallDisk }) => {
  const host = newNode();
  const disk = smallDisk(host);
  const board = await (await host.serve()).createBoard();
  const [api, peer] = [await host.api(), host.peerPid()];
  const thread = await seedThread(host, board, { text: 'Before' });
  await host.json('save', thread);
  await seedPost(host, thread, { text: 'Just before' });
  await api.call('draft.save', { target: on(board), draft: draftOf('Kept') });
  const picture = await photo(newNode(), 'a.jpg', 'red');

  disk.fill();
  await expect(api.call('draft.save', { target: on(board), draft: draftOf('More'.repeat(5000)) })).rejects.toThrow(
    'fiveleaf.sqlite: the disk is full. Free some space',
  );
  for (const args of [
    ['post', thread, 'No room', '--file', picture],
    ['board', 'create', '--title', 'No room'],
    ['defaults', 'set', '--pages', '3'],
  ])
    expectOneLine(await host.run(args), 'the disk is full. Free some space');
  expect((await api.call('archive.list', {})).threads).toHaveLength(1);

  disk.free();
  await host.json('post', thread, 'After', '--file', picture);
  expect(textsOf(await host.json('thread', thread))).toEqual(['Before', 'Just before', 'After']);
  expect(await api.call('draft.get', on(board))).toMatchObject({ text: 'Kept' });
  expect(await api.call('archive.check', { offline: true })).toMatchObject({ damage: [] });
  expect(readdirSync(path.join(host.home, 'pkc', 'communities')).filter((name) => /^\w{52}$/.test(name))).toEqual([
    board,
  ]);
  expect(host.peerPid()).toBe(peer);
});

test('a data folder that is full or read-only at the start is named', async ({ newNode, smallDisk }) => {
  const node = newNode();
  const disk = smallDisk(node);
  disk.fill();
  expectOneLine(await node.run(['archive', 'list']), 'the disk is full');
  disk.free();
  const identities = await node.json('identity', 'list');
  disk.fill();
  expectOneLine(await node.run(['serve']), 'fiveleaf.sqlite: the disk is full');
  disk.free();
  expect(await node.json('identity', 'list')).toEqual(identities);

  disk.makeReadOnly();
  for (const args of [[], ['serve'], ['status'], ['defaults', 'set', '--pages', '3']]) {
    const outcome = await node.run(args);
    expectOneLine(outcome, 'the disk is read-only');
    expect(outcome.stderr).toContain(node.home);
  }
});

test(
  'a saved thread catches up on what came while the disk was full',
  { tag: '@long' },
  async ({ newNode, smallDisk }) => {
    const [host, reader] = [await newNode().serve(), newNode()];
    const disk = smallDisk(reader);
    const board = await host.createBoard();
    const id = await seedPost(host, board, { text: 'Before' });
    const thread = `${board}/thread/${id}`;
    await (await reader.serve('--peer', await host.address())).json('save', thread);
    const api = await reader.api();
    // A checkpointed write-ahead log is reused from its start, so the engine needs no new room and
    // only the core runs out.
    const engine = new Sqlite(path.join(reader.home, 'ipfs', 'ipfs.sqlite'));
    engine
      .exec('CREATE TABLE room AS SELECT zeroblob(1000000); DROP TABLE room; PRAGMA wal_checkpoint(RESTART)')
      .close();

    disk.fill();
    await seedPost(host, thread, { text: 'Meanwhile' });
    await expect.poll(async () => (await api.call('node.status', {})).problem?.message).toContain('the disk is full');
    expectOneLine(await reader.run(['catalog', board]), 'the disk is full');
    await host.stop();

    disk.free();
    await expect
      .poll(async () => textsOf(await api.call('thread.get', inThread(board, id))))
      .toEqual(['Before', 'Meanwhile']);
    expect((await api.call('node.status', {})).problem).toBeUndefined();
  },
);

test(
  'wherever the room runs out, each accepted post is kept, once',
  { tag: '@long' },
  async ({ newNode, smallDisk }) => {
    test.setTimeout(600_000);
    const host = newNode();
    const disk = smallDisk(host);
    await postAsRoomRunsOut(await host.serve(), disk, newNode());
  },
);
