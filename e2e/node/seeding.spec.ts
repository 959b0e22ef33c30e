import { randomBytes } from 'node:crypto';
import path from 'node:path';
import Database from 'better-sqlite3';
import { shiftClock } from '../support/clock';
import type { FiveleafNode } from '../support/node';
import { seedOf, whenKept } from '../support/seeding';
import { startStockNode } from '../support/stock-node';
import { expect, test, type Today } from '../support/today';
import { cidOf } from '../today/ipfs/unixfs';

const MEGABYTE = 1024 * 1024;

function storedBytes({ home }: FiveleafNode): number {
  const store = new Database(path.join(home, 'ipfs', 'ipfs.sqlite'), { readonly: true });
  try {
    return store.prepare('SELECT coalesce(sum(length(data)), 0) FROM blocks').pluck().get() as number;
  } finally {
    store.close();
  }
}

/** Runs `work` with the stand-in for today's network on an IPFS node that is connected to the seeder alone. */
async function beside<T>(
  seeder: FiveleafNode,
  today: Today,
  work: (there: Today, ready: (key: string) => Promise<void>) => Promise<T>,
) {
  const { engine, stop } = await startStockNode([await seeder.address()]);
  const there = await today.on(engine.rpc);
  try {
    return await work(there, (key) => engine.whenTopicHasPeer(key, AbortSignal.timeout(30_000)));
  } finally {
    there.backend.stop();
    await stop();
  }
}

test('a seeder keeps every page of every sort, and serves them once the host has gone', async ({ newNode, today }) => {
  const seeder = await newNode().serve();
  const { key, count } = await beside(seeder, today, async (there) => {
    const board = await there.board({ plain: true, pages: null, pageBytes: 8000, hasStats: true, name: null });
    const threads = Array.from({ length: 20 }, (_, index) => board.seed({ content: `Thread ${index}` }));
    for (let index = 0, parent = threads[0]!; index < 30; index++) {
      const reply = board.seed({ content: `Reply ${index}` }, { parent });
      if (index % 10 === 9) parent = reply;
    }
    await board.publish();
    await seeder.json('seed', 'add', board.key);
    await whenKept(seeder, board);
    await board.stop();
    return { key: board.key, count: board.posts.all.length };
  });

  await seeder.stop();
  await seeder.serve();
  await expect
    .poll(() => seedOf(seeder))
    .toMatchObject({ board: key, title: 'Stand-in board', state: 'waiting', isServed: true });
  await beside(seeder, today, async (there, ready) => {
    await ready(key);
    const { posts, sorts } = await there.client({ direct: true }).read(key);
    expect([posts.size, Object.keys(sorts).length > 3]).toEqual([count, true]);
  });

  await seeder.stop();
  shiftClock(seeder, 49 * 3_600_000);
  await seeder.serve();
  await expect.poll(async () => (await seedOf(seeder)).bytes).toBeGreaterThan(0);
  expect(await seedOf(seeder)).toMatchObject({ state: 'waiting', isServed: false });
});

test('a seeder does not call a board whole while it lacks a file of the newest record', async ({ newNode, today }) => {
  const seeder = await newNode().serve();
  await beside(seeder, today, async (there) => {
    const board = await there.board({ plain: true });
    await seeder.json('seed', 'add', board.key);
    await whenKept(seeder, board);

    const [thread, add] = [board.seed({ content: 'Slow' }), there.backend.add.bind(there.backend)];
    const withheld = Promise.withResolvers<string | Uint8Array>();
    there.backend.add = async (content) => {
      if (cidOf(content) !== thread) return add(content);
      withheld.resolve(content);
      return thread;
    };
    await board.publish();
    await whenKept(seeder, board, 'fetching');
    await add(await withheld.promise);
    await whenKept(seeder, board);
  });
});

test('a seeder stays within its limit, replaced pages included, and frees the disk when it stops', async ({
  newNode,
  today,
}) => {
  const seeder = await (await newNode().serve()).set({ seedMegabytes: 1 });
  await beside(seeder, today, async (there) => {
    const board = await there.board({ plain: true, pageBytes: 100_000 });
    const addThread = () => board.seed({ content: randomBytes(10_000).toString('hex') });
    for (let index = 0; index < 10; index++) addThread();
    await seeder.json('seed', 'add', board.key);
    // Each round replaces about a fifth of the limit.
    for (let round = 0; round < 10; round++) {
      addThread();
      await board.publish();
      await whenKept(seeder, board);
      expect(storedBytes(seeder)).toBeLessThanOrEqual(MEGABYTE);
    }

    for (let index = 0; index < 60; index++) addThread();
    await board.publish();
    await whenKept(seeder, board, 'full');
    expect(storedBytes(seeder)).toBeLessThanOrEqual(MEGABYTE);
    expect((await seeder.run(['seed', 'list', board.key])).stdout).toContain('over the limit of 1 MB');
    await seeder.set({ seedMegabytes: 10 });
    await whenKept(seeder, board);

    expect(await seeder.json('seed', 'remove', board.key)).toEqual({ board: board.key });
    expect([storedBytes(seeder), await seeder.json('seed', 'list')]).toEqual([0, { seeds: [] }]);
  });
});

test('a wrong seed command is refused in one line, and a right one is remembered without a server', async ({
  newNode,
  today,
}) => {
  const node = newNode();
  const [own, { key }] = [await node.createBoard(), await today.board()];
  for (const [args, code, message] of [
    [['add', own], 1, 'hosts that board'],
    [['add', own.slice(0, -3)], 2, ''],
    [['add'], 2, 'missing required argument'],
    [['remove', key], 1, 'not seeded here'],
    [['list', key], 1, 'not seeded here'],
  ] as const) {
    const outcome = await node.run(['seed', ...args]);
    expect(outcome, args.join(' ')).toMatchObject({ code, stdout: '', stderr: expect.stringMatching(/^[^\n]+\n$/) });
    expect(outcome.stderr).toContain(message);
  }
  expect(await node.run(['seed', 'add', key])).toMatchObject({
    code: 0,
    stderr: expect.stringContaining('fiveleaf serve'),
  });
  await node.json('seed', 'add', key);
  expect((await node.json('status')).seeded).toEqual([key]);
});
