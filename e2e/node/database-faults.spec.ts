import { readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { DAMAGES, damageTable, markAsNewer } from '../support/damaged-database';
import { on, textsOf } from '../support/api';
import { expect, test } from '../support/node';
import { seedPost, seedThread } from '../support/ui';

test('a board’s database that is damaged in any way, or newer, is named and left as it is', async ({ newNode }) => {
  const node = await newNode().serve();
  const board = await node.createBoard();
  const api = await node.api();
  const run = (running: boolean): Promise<null> => api.call('hosting.setRunning', { ...on(board), running });
  const thread = await seedThread(node, board, { text: 'Before' });
  const file = path.join(node.home, 'pkc', 'communities', board);
  await run(false);
  const whole = readFileSync(file);

  for (const spoil of [...Object.values(DAMAGES), markAsNewer]) {
    spoil(file, 'commentEdits');
    const before = readFileSync(file);
    await expect(run(true)).rejects.toThrow(
      `${file} ${spoil === markAsNewer ? 'was written by a newer' : 'is damaged'}`,
    );
    await run(false);
    await expect(api.call('hosting.offerBackup', { ...on(board), name: 'backup' })).rejects.toThrow(file);
    expect(readFileSync(file).equals(before)).toBe(true);
    writeFileSync(file, whole);
  }
  await run(true);
  await seedPost(node, thread, { text: 'After' });
  expect(textsOf(await node.json('thread', thread))).toEqual(['Before', 'After']);

  await test.step('deleting a damaged board sets its file aside', async () => {
    await run(false);
    damageTable(file, 'commentEdits');
    const before = readFileSync(file);
    await api.call('hosting.delete', on(board));
    const deleted = path.join(path.dirname(file), 'deleted');
    expect(readFileSync(path.join(deleted, readdirSync(deleted).sort()[0]!)).equals(before)).toBe(true);
  });
});

test('the other databases are named too, and boards outlive the engine’s', { tag: '@long' }, async ({ newNode }) => {
  const node = newNode();
  const board = await node.createBoard();
  const { thread } = await node.json('post', board, 'Before');
  for (const [name, table] of [
    ['ipfs/ipfs.sqlite', 'blocks'],
    ['fiveleaf.sqlite', 'drafts'],
  ] as const) {
    const file = path.join(node.home, name);
    damageTable(file, table);
    const before = readFileSync(file);
    expect(await node.run(['status'])).toMatchObject({
      code: 1,
      stderr: expect.stringContaining(`fiveleaf: The database ${file} is damaged`),
    });
    expect(readFileSync(file).equals(before)).toBe(true);
    renameSync(file, `${file}.damaged`);
    expect(await node.json('status')).toMatchObject({ hosted: [board], failed: [] });
  }
  const reader = await newNode().serve('--peer', await (await node.serve()).address());
  await reader.json('post', thread, 'After');
  expect(textsOf(await reader.json('thread', thread))).toEqual(['Before', 'After']);
});

test('while the engine’s database is damaged, each board says so instead of starting for ever', async ({ newNode }) => {
  const node = newNode();
  const board = await node.createBoard();
  const file = path.join(node.home, 'ipfs', 'ipfs.sqlite');
  damageTable(file, 'blocks');
  const api = await (await node.serve()).api();
  await api.call('view.follow', on(board));
  const failed = { state: 'failed', problem: { message: expect.stringContaining(`${file} is damaged`) } };
  await expect.poll(() => api.call('board.describe', on(board))).toMatchObject({ hosting: failed, reach: failed });

  renameSync(file, `${file}.damaged`);
  await api.call('node.start', {});
  await expect
    .poll(() => api.call('board.describe', on(board)))
    .toMatchObject({ hosting: { state: 'running' }, reach: { state: 'live' } });
});
