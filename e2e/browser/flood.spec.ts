import type { Page } from '@playwright/test';
import { fillBoard } from '../support/full-board';
import { stateOf } from '../support/manager';
import type { FiveleafNode } from '../support/node';
import { solveSum } from '../support/posting';
import { agePosts, inWaves, replyTo } from '../support/spam';
import { startStockNode, type StockNode } from '../support/stock-node';
import { button, expect, field, link, test as base } from '../support/ui';

// A full board of real threads is flooded with 500 posts from fresh keys, through stock pkc-js.

const THREADS = 150;
const FLOOD = 500;

type Signer = Awaited<ReturnType<StockNode['pkc']['createSigner']>>;

const test = base.extend<{ stockNodes: StockNode[] }>({
  stockNodes: async ({}, provide) => {
    const nodes: StockNode[] = [];
    await provide(nodes);
    await Promise.all(nodes.map((node) => node.stop()));
  },
});

/** Makes a board in the window, with its defaults, and fills it with threads that are two days old. */
async function makeFullBoard(page: Page, host: FiveleafNode, nodes: StockNode[]) {
  await field(page, 'Title').fill('Tea');
  await button(page, 'Create board').click();
  await expect(page.getByRole('heading', { name: 'No threads yet' })).toBeVisible();
  const [board] = (await host.json('status')).hosted;
  await page.close();
  await host.stop();
  const threads = fillBoard(host.home, board, { threads: THREADS - 1, replies: 2 });
  await host.serve();
  const peer = await host.address();

  const { engine, pkc } = nodes[nodes.push(await startStockNode([peer])) - 1]!;
  await engine.whenTopicHasPeer(board, new AbortController().signal);
  await pkc.getCommunity({ address: board });
  /** Passes the board's sum, under a fresh key unless one is given. */
  async function post(fields: object, signer?: Signer) {
    const comment = await pkc.createComment({
      communityAddress: board,
      signer: signer ?? (await pkc.createSigner()),
      ...fields,
    });
    comment.once(
      'challenge',
      ({ challenges }) => void comment.publishChallengeAnswers(challenges.map(({ challenge }) => solveSum(challenge))),
    );
    const verdict = new Promise<{ reason?: string; commentUpdate?: { pendingApproval?: boolean } }>((resolve) =>
      comment.once('challengeverification', resolve),
    );
    await comment.publish();
    const { reason, commentUpdate } = await verdict;
    return commentUpdate ? (commentUpdate.pendingApproval ? 'held' : 'posted') : reason;
  }
  const regular = await pkc.createSigner();
  expect(await post({ content: 'A regular’s thread' }, regular)).toBe('posted');
  agePosts(host, board);
  return { board, peer, threads, post, regular };
}

const junk = (index: number) => `Cheap kettles, offer ${index} of many`;

async function catalogOn(reader: FiveleafNode, board: string) {
  const { threads } = await reader.json('catalog', board);
  return threads.map(({ id, replyCount, archived }: Record<string, unknown>) => ({ id, replyCount, archived }));
}

test(
  'with the window’s defaults, a flood archives no thread and a regular gets through',
  { tag: '@long' },
  async ({ newNode, open, stockNodes }) => {
    const host = await newNode().serve();
    const { board, peer, threads, post, regular } = await makeFullBoard(await open(host), host, stockNodes);
    const reader = await newNode().serve('--peer', peer);
    const page = await open(host, board);
    const outcomes = await inWaves(FLOOD + 1, 25, (index) => {
      if (index === FLOOD - 100)
        return post(replyTo(threads[0]!, 'Still here'), regular).then((outcome) => `regular ${outcome}`);
      return post(index % 2 ? { content: junk(index) } : replyTo(threads[index % threads.length]!, junk(index)));
    });
    const counts = Object.entries(Object.groupBy(outcomes, String)).map(([outcome, all]) => [outcome, all!.length]);
    // The regular's first post has used one of the hour's twenty.
    expect(Object.fromEntries(counts)).toEqual({ posted: 19, held: FLOOD - 19, 'regular posted': 1 });

    await expect(link(page, `Moderate ${FLOOD - 19}`)).toBeVisible();
    await expect
      .poll(async () => JSON.stringify(await reader.json('thread', `${board}/thread/${threads[0]}`)))
      .toContain('Still here');
    expect((await catalogOn(reader, board)).map(({ archived }: { archived: boolean }) => archived)).toEqual(
      Array(THREADS).fill(false),
    );
  },
);

test(
  'with the brakes off, four clicks make a flooded board what it was',
  { tag: '@long' },
  async ({ newNode, open, stockNodes }) => {
    const host = await newNode().serve();
    const { board, peer, threads, post } = await makeFullBoard(await open(host), host, stockNodes);
    await host.json('board', 'brakes', board, '--off');
    const reader = await newNode().serve('--peer', peer);
    await expect.poll(() => catalogOn(reader, board)).toHaveLength(THREADS);
    const before = await catalogOn(reader, board);

    // The replies bump 32 threads and fill another to the bump limit, and the threads push all the rest off.
    const replies = await inWaves(330, 25, (index) => post(replyTo(threads[index < 32 ? index + 1 : 0]!, junk(index))));
    const opened = await inWaves(FLOOD - 330, 25, (index) => post({ content: junk(index) }));
    expect([...replies, ...opened]).toEqual(Array(FLOOD).fill('posted'));
    const real = new Set(before.map(({ id }: { id: string }) => id));
    const live = async () =>
      (await catalogOn(reader, board)).filter(
        ({ id, archived }: { id: string; archived: boolean }) => real.has(id) && !archived,
      );
    await expect.poll(live).toEqual([]);

    const page = await open(host, board);
    await page.getByRole('link', { name: /^Moderate/ }).click();
    await button(page, 'Select these posts').click();
    await button(page.getByRole('group', { name: 'Selection' }), 'Purge').click();
    await expect(page.getByRole('dialog').getByRole('status')).toHaveText('This purges 170 threads and 330 replies.');
    await button(page.getByRole('dialog'), 'Purge').click();

    await expect(page.getByRole('dialog')).toBeHidden({ timeout: 120_000 });
    await expect.poll(() => catalogOn(reader, board)).toEqual(before);
    await expect.poll(() => stateOf(host, board).archivedThreads).toEqual({});
  },
);
