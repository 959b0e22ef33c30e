import path from 'node:path';
import { mergeTests } from '@playwright/test';
import Sqlite from 'better-sqlite3';
import { test as withRelease } from '../support/earlier-release';
import { fillBoard } from '../support/full-board';
import { KUBO, test as withKubo } from '../support/kubo';
import { LAUNCHER, type FiveleafNode } from '../support/node';
import { startStockNode } from '../support/stock-node';
import { expect, test as withVisitor } from '../support/visitor';
import type { Fields } from '../today/wire/json';
import { Key } from '../today/wire/key';

const test = mergeTests(withKubo, withRelease, withVisitor);
const under = (thread: string) => ({ parentCid: thread, postCid: thread });

function countIn(node: FiveleafNode, board: string, table: string): number {
  const db = new Sqlite(path.join(node.home, 'pkc', 'communities', board));
  try {
    return Number(db.prepare(`SELECT count(*) FROM ${table}`).pluck().get());
  } finally {
    db.close();
  }
}

/** Reads every list as stock pkc-js gives it, which verifies each page. */
async function readWithStock(pkc: Fields, pager: Fields, sort: string): Promise<string[]> {
  const cids: string[] = [];
  let page = pager.pages[sort] ?? (pager.pageCids[sort] && (await pager.getPage({ cid: pager.pageCids[sort] })));
  for (; page; page = page.nextCid && (await pager.getPage({ cid: page.nextCid }))) {
    for (const { cid, raw } of page.comments) {
      cids.push(cid);
      if (!raw.commentUpdate.replies) continue;
      cids.push(...(await readWithStock(pkc, (await pkc.createComment({ cid, raw })).replies, 'old')));
    }
  }
  return cids;
}

for (const engine of ['embedded', 'kubo'] as const) {
  async function startHost(host: FiveleafNode) {
    await (await host.serve()).set({ engine, kuboPath: KUBO });
    const board = await host.createBoard();
    await host.stop();
    return board;
  }

  test(
    `stock pkc-js, 0.1.0 and today’s client each read all of a board that is hosted on ${engine}`,
    { tag: '@long' },
    async ({ newNode, visit, release010 }) => {
      test.slow();
      const host = newNode();
      const board = await startHost(host);
      // The threads take two pages. The long one passes 6 MiB, and so needs pages that are larger than the first.
      const threads = fillBoard(host.home, board, { threads: 50, replies: 6 });
      const [long] = fillBoard(host.home, board, { threads: 1, replies: 190, bytes: 36_000 });
      const { accept, read } = await visit(await host.serve(), board);
      const author = new Key();
      const nested = [threads[0]!];
      for (let depth = 1; depth <= 5; depth++)
        nested.push(
          await accept(
            'comment',
            { postCid: nested[0], parentCid: nested.at(-1), content: 'Deep'.repeat(3000) },
            author,
          ),
        );
      await accept('commentEdit', { commentCid: nested.at(-1), content: 'Edited' }, author);
      await host.json('mod', board, nested[2]!, 'remove');
      const saged = await accept('comment', { ...under(threads[1]!), content: 'No bump\nsage' });

      const { posts, sorts, record } = await read(50 * 7 + 191 + 6);
      const everyPost = posts.map(({ cid }) => cid).toSorted();
      expect([Object.keys(record.posts), Object.keys(sorts), sorts.active![0], sorts.active!.at(-1)]).toEqual([
        ['pages'],
        ['active'],
        threads[0],
        threads[1],
      ]);
      expect(record.pageSorts).toMatchObject({
        posts: {
          active: {
            name: '@pkcprotocol/active-page-sort',
            publicOptions: { noBumpKeywords: 'sage', bumpLimit: '300' },
          },
        },
        replies: { old: { name: 'old' }, new: { name: 'new' } },
      });
      expect(posts.find(({ cid }) => cid === threads[0])!.update.replyCount, 'those under a removed reply count').toBe(
        10,
      );

      await test.step('stock pkc-js', async () => {
        const stock = await startStockNode([await host.address()]);
        try {
          await stock.engine.askPeersForName(board, AbortSignal.timeout(30_000));
          const community = await stock.pkc.getCommunity({ address: board });
          expect((await readWithStock(stock.pkc, community.posts, 'active')).toSorted()).toEqual(everyPost);
          // It follows a single post through the folder of updates, and through its parent's `old` or `new` pages.
          const middle = posts.filter(({ comment }) => comment.parentCid === long)[20]!;
          for (const cid of [threads[2]!, saged, middle.cid]) {
            const comment = await stock.pkc.createComment({ cid });
            await comment.update();
            await expect.poll(() => comment.number).toBe(posts.find((post) => post.cid === cid)!.update.number);
            await comment.stop();
          }
        } finally {
          await stock.stop();
        }
      });

      await test.step('Fiveleaf 0.1.0', async () => {
        const old = await Object.assign(newNode(), { launcher: release010 }).serve('--peer', await host.address());
        const listed: Fields[] = (await old.json('catalog', board)).threads;
        expect(listed.map(({ id }) => String(id)).toSorted()).toEqual(sorts.active!.toSorted());
        for (const thread of [long!, threads[0]!, threads[1]!]) {
          const wanted = posts.filter(({ cid, comment }) => (comment.postCid ?? cid) === thread).map(({ cid }) => cid);
          expect((await old.json('thread', `${board}/thread/${thread}`)).posts.map(({ id }: Fields) => id)).toEqual(
            wanted,
          );
        }
      });
    },
  );

  test(
    `a host on ${engine} that is killed while it publishes loses nothing`,
    { tag: '@long' },
    async ({ newNode, visit }) => {
      test.slow();
      const host = newNode();
      const board = await startHost(host);
      const threads = fillBoard(host.home, board, { threads: 60, replies: 12 });
      await host.serve();
      await expect.poll(() => host.peerPid()).toBeDefined();
      const peer = host.peerPid()!;
      await expect
        .poll(() => countIn(host, board, 'fiveleaf_updates'), { intervals: [2], timeout: 300_000 })
        .toBeGreaterThan(0);
      // Finding the processes to kill takes a moment, in which the round must not end.
      process.kill(peer, 'SIGSTOP');
      await host.stop('SIGKILL');
      expect(countIn(host, board, 'fiveleaf_changes'), 'the round was cut short').toBeGreaterThan(0);

      const { accept, read, whenListening } = await visit(await host.serve(), board);
      const accepted: string[] = [];
      for (const thread of threads.slice(0, 3)) {
        await read(780 + accepted.length);
        await whenListening();
        accepted.push(await accept('comment', { ...under(thread), content: 'Just before the crash' }));
        await host.stop('SIGKILL');
        await host.serve();
      }
      const { posts, sorts } = await read(783);
      expect(posts.slice(-3).map(({ cid }) => cid)).toEqual(accepted);
      expect(sorts.active!.slice(0, 3)).toEqual(threads.slice(0, 3).reverse());
    },
  );
}

test(
  'a board of 0.1.0 goes on, for a reader who has its old updates too',
  { tag: '@long' },
  async ({ newNode, visit, release010 }) => {
    const host = await Object.assign(newNode(), { launcher: release010 }).serve();
    const board = await host.createBoard();
    const { id, thread } = await host.json('post', board, 'Opening');
    // These are enough for pkc-js to pin pages of its own.
    for (let count = 0; count < 8; count++) await host.json('post', thread, `${count} `.repeat(18_000));
    await host.json('mod', board, id, 'pin');
    const reader = await newNode().serve('--peer', await host.address());
    await expect
      .poll(async () => (await reader.json('catalog', board)).threads)
      .toMatchObject([{ replyCount: 8, pinned: true }]);
    await host.stop();

    const inDatabase = (file: string, sql: string, ...values: unknown[]) => {
      const db = new Sqlite(path.join(host.home, file));
      const statement = db.prepare(sql);
      const result = statement.reader ? statement.pluck().all(...values) : [statement.run(...values)];
      db.close();
      return result;
    };
    const pins = () => inDatabase('ipfs/ipfs.sqlite', `SELECT cid FROM pins WHERE cid LIKE 'Qm%'`).map(String);
    const oldPins = pins();
    expect(oldPins.length).toBeGreaterThan(12);
    const ahead = Math.floor(Date.now() / 1000) + 3600;
    inDatabase(`pkc/communities/${board}`, 'UPDATE commentUpdates SET updatedAt = ? WHERE cid = ?', ahead, id);

    host.launcher = LAUNCHER;
    const { accept, read } = await visit(await host.serve(), board);
    await accept('comment', { ...under(id), content: 'After the upgrade' });
    const { posts } = await read(10);
    expect(posts[0]!.update).toMatchObject({ pinned: true, replyCount: 9, number: 1 });
    expect(posts[0]!.update.updatedAt).toBeGreaterThan(ahead);
    await expect.poll(async () => (await reader.json('thread', thread)).posts).toHaveLength(10);
    await expect
      .poll(() =>
        pins()
          .filter((cid) => oldPins.includes(cid))
          .toSorted(),
      )
      .toEqual(
        posts
          .slice(0, 9)
          .map(({ cid }) => cid)
          .toSorted(),
      );
  },
);
