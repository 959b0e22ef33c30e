import { cpSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import type { ApiClient } from '#shared/api/client';
import { FIVECHAN, type BoardRef } from '#shared/model/refs';
import { fillBoard } from '../e2e/support/full-board';
import { median, note, report, timed } from './measure';
import { runCommand, serve } from './served-node';

// An owner purges 200 replies, spread over the threads of a full board. Each way is timed until that is published.

const SHAPE = { threads: 150, replies: 20 };
const PURGED = 200;
const ROUNDS = 3;

type Way = (api: ApiClient, ref: BoardRef, ids: string[]) => Promise<unknown>;

async function purgeOne(api: ApiClient, ref: BoardRef, postId: string): Promise<void> {
  const { promise, resolve, reject } = Promise.withResolvers<void>();
  const stop = api.onEvent((event) => {
    if (event.type !== 'outbox') return;
    const { status } = event.entry;
    if (status.state === 'accepted') resolve();
    else if ('reason' in status) reject(new Error(status.reason));
  });
  await api.call('outbox.moderate', { ...ref, postId, moderation: 'purge' });
  await promise.finally(stop);
}

const atOnce: Way = (api, ref, posts) => api.call('mod.apply', { ...ref, moderation: 'purge', posts, job: 'bench' });

/** As `fiveleaf mod` does for each post, less the start of a process. */
const oneAtATime: Way = async (api, ref, ids) => {
  for (const id of ids) {
    await purgeOne(api, ref, id);
    await api.call('board.refresh', ref);
  }
};

const backToBack: Way = async (api, ref, ids) => {
  for (const id of ids) await purgeOne(api, ref, id);
  await api.call('board.refresh', ref);
};

async function time(way: Way, original: string, ref: BoardRef): Promise<number> {
  const folder = `${original}-copy`;
  cpSync(original, folder, { recursive: true });
  const node = await serve(folder);
  try {
    const { api } = node;
    const countReplies = async (): Promise<number> =>
      (await api.call('board.get', ref)).threads.reduce((sum, { replyCount }) => sum + replyCount, 0);
    const posts = Array.from(
      { length: PURGED },
      (_, index) => (index % SHAPE.threads) * (SHAPE.replies + 1) + 2 + Math.floor(index / SHAPE.threads),
    );
    const { steps } = await api.call('mod.select', { ...ref, moderation: 'purge', posts });
    await api.call('board.refresh', ref);
    const before = await countReplies();
    const milliseconds = await timed(() =>
      way(
        api,
        ref,
        steps.map(({ id }) => id),
      ),
    );
    const purged = before - (await countReplies());
    if (purged !== PURGED) throw new Error(`${purged} posts were purged.`);
    return milliseconds / 1000;
  } finally {
    await node.stop();
    rmSync(folder, { recursive: true, force: true });
  }
}

const root = mkdtempSync(path.join(tmpdir(), 'fiveleaf-bench-'));
try {
  const folder = path.join(root, 'host');
  const ref = { site: FIVECHAN, board: (await runCommand(folder, ['board', 'create', '--title', 'Full'])).trim() };
  const threads = fillBoard(folder, ref.board, SHAPE);
  const first = await serve(folder);
  for (const thread of threads) await first.api.call('thread.refresh', { ...ref, thread });
  await first.stop();

  const [bulk, unwaiting]: [number[], number[]] = [[], []];
  for (let round = 0; round < ROUNDS; round++) {
    bulk.push(await time(atOnce, folder, ref));
    unwaiting.push(await time(backToBack, folder, ref));
  }
  // This one takes minutes, so it runs once.
  const [ours, single, unwaited] = [median(bulk), await time(oneAtATime, folder, ref), median(unwaiting)];
  const against = (theirs: number): string => `${theirs.toFixed(1)} s; ${(theirs / ours).toFixed(1)}× as fast`;
  report(
    `purging ${PURGED} posts in one action`,
    `${ours.toFixed(2)} s; one at a time ${against(single)}`,
    'at least 10×',
    single >= 10 * ours,
  );
  note('one at a time, not waiting for each record', against(unwaited));
} finally {
  rmSync(root, { recursive: true, force: true });
}
