import * as fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { fuzz } from '#support/fuzz/fuzz';
import { hostBoard, type TestBoard } from '#support/unit/hosted-board';
import { PATIENTLY } from '#support/unit/ipfs-nodes';
import { Reading, type ReadPost } from '../../../../../e2e/today/client/reading';
import { now, omit, type Fields } from '../../../../../e2e/today/wire/json';
import { Key } from '../../../../../e2e/today/wire/key';
import { KuboApi } from '../../ipfs/kubo/api';
import { PRESET_PAGES, withAllSorts, withBumpLimit } from '../../wire/page-settings';

const STEPS = 40;
const HOLD = { name: 'publication-match', pendingApproval: true, exclude: [{ role: ['owner'] }] };

/** Indexes pick among whatever the board has by then. */
const [pick, author] = [fc.nat(999), fc.nat(3)];
const text = fc.constantFrom('Tea', 'Tea\nsage', 'sage', 'é'.repeat(2_000), 'x'.repeat(9_000), 'x'.repeat(36_000));
const marks = fc.constantFrom<Fields>(
  { removed: true },
  { removed: false },
  { pinned: true },
  { pinned: false, reason: 'Enough' },
  { spoiler: true, flairs: [{ text: 'Warned' }] },
  { approved: true },
  { approved: false },
  { approved: false, reason: 'Off topic' },
  { author: { flairs: [{ text: 'Regular' }] } },
  { author: { banExpiresAt: 1 } },
  { purged: true },
);
const of = (kind: string, weight: number, fields: Record<string, fc.Arbitrary<unknown>> = {}) => ({
  weight,
  arbitrary: fc.record({ kind: fc.constant(kind), ...fields }) as fc.Arbitrary<Fields>,
});
const change = fc.oneof(
  of('thread', 5, { text, author, ago: fc.nat(20) }),
  of('reply', 14, { text, author, pick, isNested: fc.boolean(), ago: fc.nat(20) }),
  of('edit', 2, { text, pick }),
  of('delete', 1, { pick }),
  of('vote', 2, { pick, author, vote: fc.constantFrom(1, 0, -1) }),
  of('moderate', 7, { pick, marks }),
  of('hold', 1, { isOn: fc.constantFrom(true, false, false) }),
  of('sorts', 1, { isAll: fc.boolean(), limit: fc.constantFrom(undefined, 1, 3) }),
);
/** A step's changes are sent together, so that some land in the middle of a round. */
const step = fc.record({
  changes: fc.array(change, { minLength: 1, maxLength: 3 }),
  /** The IPFS node fails from this call on, until the board has been restarted. */
  cutAt: fc.oneof({ weight: 5, arbitrary: fc.constant(undefined) }, { weight: 1, arbitrary: fc.nat(8) }),
});
const story = fc.record({
  pseudonymityMode: fc.constantFrom(undefined, 'per-reply', 'per-post', 'per-author'),
  steps: fc.array(step, { minLength: STEPS, maxLength: STEPS }),
});

/** Makes the changes, some of which the board refuses. */
function playerOf(hosted: TestBoard) {
  const keys = [hosted.staff, new Key(), new Key(), new Key()];
  const authors = new Map<string, Key>();
  let serial = 0;
  return async ({ kind, text, author, pick, isNested, ago = 0, ...rest }: Fields): Promise<unknown> => {
    const rows = hosted.inDatabase((db) =>
      db.prepare<[], Fields>('SELECT cid, postCid FROM comments ORDER BY rowid').all(),
    );
    // Half of the picks go to the newest post, which makes chains of replies and reaches the queue.
    const { cid: commentCid, postCid } = (pick % 2 ? rows.at(-1) : rows[pick % rows.length]) ?? {};
    const content = `${serial++}\n${text}`;
    if (kind === 'hold') return hosted.board.edit({ settings: { challenges: rest.isOn ? [HOLD] : [] } });
    if (kind === 'sorts')
      return hosted.board.setPages(withBumpLimit(withAllSorts(PRESET_PAGES, rest.isAll), rest.limit));
    if (kind === 'moderate' && commentCid)
      return hosted.send('commentModeration', { commentCid, commentModeration: rest.marks }, hosted.staff);
    if (kind === 'vote' && commentCid) return hosted.send('vote', { commentCid, vote: rest.vote }, keys[author]);
    if ((kind === 'edit' || kind === 'delete') && commentCid)
      return hosted.send(
        'commentEdit',
        { commentCid, ...(text ? { content } : { deleted: true }) },
        authors.get(commentCid),
      );
    const place = kind === 'reply' && commentCid ? { postCid, parentCid: isNested ? commentCid : postCid } : {};
    const timestamp = now() - (isNested ? 0 : ago);
    const { cid } = await hosted.send('comment', { ...place, content, timestamp }, keys[author ?? 0]);
    return cid && authors.set(cid, keys[author ?? 0]!);
  };
}

type Read = Awaited<ReturnType<TestBoard['read']>>;

/** All that a reader can learn, but for the dates of the updates and what depends on those: signatures and pages' CIDs. */
async function contentOf(read: Read, threads: string[]) {
  const reading = new Reading(read.client.source, read);
  for (const { cid, comment } of read.threads)
    expect((await reading.thread(cid, comment)).update).toEqual(read.posts.get(cid)!.update);
  const updates = [];
  for (const cid of threads)
    updates.push(
      JSON.parse(
        String(
          await read.client.source.file(`${Object.values(read.record.postUpdates).join()}/${cid}/update`, 2 ** 20),
        ),
      ),
    );
  const said = (update: Fields) => omit(update, 'updatedAt', 'signature', 'replies');
  const posts = (list: Iterable<ReadPost>) =>
    [...list].map(({ cid, update, sorts }) => ({ cid, ...said(update), sorts }));
  return {
    record: omit(read.record, 'updatedAt', 'signature', 'posts', 'postUpdates', 'statsCid'),
    stats: JSON.parse(String(await read.client.source.file(read.record.statsCid, 2 ** 20))),
    sorts: read.sorts,
    posts: posts(read.posts.values()),
    queue: posts(read.queue),
    updates: updates.map(said),
  };
}

/** Checks the counts and the bump order by the protocol's rules, since a rebuilt board could be wrong in the same way. */
function checkRules({ posts, sorts, record }: Read): void {
  const below = (post: ReadPost): ReadPost[] =>
    (post.sorts.old ?? []).flatMap((cid) => [posts.get(cid)!, ...below(posts.get(cid)!)]);
  const shownBelow = (post: ReadPost) =>
    below(post).filter(({ update }) => !update.removed && update.approved !== false && !update.edit?.deleted);
  for (const post of posts.values()) {
    const times = shownBelow(post).map(({ comment }) => comment.timestamp);
    expect([post.update.replyCount, post.update.lastReplyTimestamp ?? 0]).toEqual([
      times.length,
      Math.max(0, ...times),
    ]);
  }
  const scores = (sorts.active ?? []).map((cid) => {
    const thread = posts.get(cid)!;
    const bumps = shownBelow(thread)
      .sort((a, b) => a.comment.timestamp - b.comment.timestamp || (a.cid < b.cid ? -1 : 1))
      .slice(0, Number(record.pageSorts.posts.active.publicOptions.bumpLimit ?? Infinity))
      .filter(({ comment }) => !comment.content.split('\n').includes('sage'));
    const times = [thread, ...bumps].map(({ comment }) => comment.timestamp);
    return (thread.update.pinned ? 2 ** 32 : 0) + Math.max(...times, thread.update.placedAt ?? 0);
  });
  expect(scores).toEqual(scores.toSorted((a, b) => b - a));
}

function cutOffAt(call: number) {
  const { bytes } = Object.getOwnPropertyDescriptors(KuboApi.prototype);
  let calls = 0;
  return vi.spyOn(KuboApi.prototype, 'bytes').mockImplementation(function (this: KuboApi, ...args) {
    return calls++ < call ? bytes.value!.apply(this, args) : Promise.reject(new Error('The node has gone.'));
  });
}

test(
  'after any posts, edits, moderations, purges and restarts, a board equals one that is rebuilt from nothing',
  { timeout: process.env.FIVELEAF_FUZZ_RUNS ? 0 : 600_000 },
  () =>
    fuzz(3, fc.noShrink(story), async ({ pseudonymityMode, steps }) => {
      const hosted = await hostBoard({ features: { pseudonymityMode } });
      const play = playerOf(hosted);
      const seen = new Map<string, Fields>();
      for (const { changes, cutAt } of steps) {
        const cut = cutAt === undefined ? undefined : cutOffAt(cutAt);
        await Promise.all(changes.filter(({ kind }) => !cut || kind !== 'hold').map(play));
        if (cut) await hosted.restart(() => cut.mockRestore());

        const [published, rebuilt] = [await hosted.read(), await hosted.rebuild()];
        const sql = 'SELECT cid FROM comments WHERE depth = 0 AND pendingApproval IS NOT 1';
        const threads = hosted.inDatabase((db) => db.prepare<[], string>(sql).pluck().all());
        expect(await contentOf(published, threads)).toEqual(await contentOf(rebuilt, threads));
        checkRules(published);
        await expect.poll(() => hosted.pinnedPages(), PATIENTLY).toHaveLength(rebuilt.pinnedPages.length);
        const { names, pages } = await hosted.folderOfUpdates();
        expect(names.filter((name) => name !== 'pages').toSorted()).toEqual(threads.toSorted());
        expect(pages).toHaveLength((await hosted.folderOfUpdates(rebuilt)).pages.length);

        for (const { cid, update } of published.posts.values()) {
          const last = seen.get(cid);
          if (last && last.signature.signature !== update.signature.signature)
            expect(update.updatedAt).toBeGreaterThan(last.updatedAt);
          seen.set(cid, update);
        }
      }
      await hosted.board.stop();
    }),
);
