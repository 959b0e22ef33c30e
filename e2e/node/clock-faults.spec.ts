import { readFileSync } from 'node:fs';
import { draftOf, on, textsOf } from '../support/api';
import { shiftClock, YEAR_MS } from '../support/clock';
import { managerFile, stateOf, threadsOn } from '../support/manager';
import { expect, test, type FiveleafNode } from '../support/node';
import { seedPost, seedThread } from '../support/ui';

async function boardWithArchive(host: FiveleafNode): Promise<{ board: string; thread: string }> {
  shiftClock(host, 0);
  const board = await (await host.serve()).createBoard();
  const old = await seedPost(host, board, { text: 'old' });
  await host.json('mod', board, old, 'archive');
  await expect.poll(() => stateOf(host, board).archivedThreads).toHaveProperty([old]);
  return { board, thread: await seedThread(host, board, { text: 'live' }) };
}

/**
 * Expects the notice and no purge. The manager plans in the turn in which it writes the notice, so no wait is
 * needed.
 */
async function expectNoPurge(host: FiveleafNode, board: string, notice: string): Promise<void> {
  await expect
    .poll(() => readFileSync(managerFile(host, 'boards', board, 'actions.jsonl'), { encoding: 'utf8', flag: 'a+' }))
    .toContain(notice);
  expect(await threadsOn(host, board)).toContain('(old)');
}

test('a year that passes between runs purges nothing, and the board works when it is taken back', async ({
  newNode,
}) => {
  const host = newNode();
  const { board, thread } = await boardWithArchive(host);
  await host.stop();
  shiftClock(host, YEAR_MS);
  await host.serve();
  await expectNoPurge(host, board, 'the manager last ran 8760 hours ago');
  await seedPost(host, thread, { text: 'ahead' });
  await host.json('catalog', board);

  shiftClock(host, 0);
  await host.json('mod', board, thread.split('/')[2]!, 'archive');
  await expectNoPurge(host, board, 'The clock jumped by -3153');
  expect(await threadsOn(host, board)).toBe('(live) (old)');
});

test(
  'a jump while running loses nothing, and readers follow the board after it',
  { tag: '@long' },
  async ({ newNode }) => {
    const host = newNode();
    const { board, thread } = await boardWithArchive(host);
    const reader = await newNode().serve('--peer', await host.address());
    await Promise.all([host, reader].map((node) => node.json('save', thread)));
    await (await host.api()).call('draft.save', { target: on(board), draft: draftOf('Kept') });
    const peer = host.peerPid();

    shiftClock(host, YEAR_MS);
    await seedPost(host, thread, { text: 'ahead' });
    await expectNoPurge(host, board, 'The clock jumped by 3153');
    expect(host.peerPid()).toBe(peer);
    await host.stop();
    await host.serve();
    // The engine's first collection comes 10 seconds after its start, and finds every block a year old.
    await expect.poll(() => readFileSync(`${host.home}/logs/fiveleaf.log`, 'utf8')).toContain('no longer needed');
    expect(textsOf(await reader.json('thread', thread))).toEqual(['live', 'ahead']);

    await host.stop();
    shiftClock(host, 0);
    await host.serve();
    const { id } = await reader.json('post', thread, 'mistake');
    await reader.json('post', thread, 'back');
    await host.json('mod', board, id, 'purge');
    await host.json('mod', board, thread.split('/')[2]!, 'lock');
    for (const node of [host, reader, await newNode().serve('--peer', await host.address())]) {
      expect(await threadsOn(node, board)).toBe('live (old)');
      expect((await node.json('catalog', board)).threads[0]).toMatchObject({ locked: true, replyCount: 2 });
    }
    expect(await (await host.api()).call('draft.get', on(board))).toMatchObject({ text: 'Kept' });
    expect(await host.json('archive', 'check')).toMatchObject({ threads: 1, damage: [] });
  },
);
