import { LIMITS } from '#shared/model/limits';
import type { PostFilter, Poster, StaffSummary } from '#shared/model/moderation';
import { nowInSeconds } from '#common/async/deadlines';
import { giveWay } from '#common/async/slices';
import type { HostedBoard, PostScope, ScannedPost } from '../../pkc';
import type { HostResult } from '../../wire/host-calls';
import { titleOf } from '../../wire/post-title';
import { plainly } from '../brakes/blocklists';

/** A page is one pubsub message. */
const PAGE = { posts: 50, bytes: 200_000, reportsPerPost: 20 };
/** A burst is a run of posts by new posters with no longer pause, among the latest posts of the last week. */
const BURST = { pauseSeconds: 60, newForSeconds: 3600, searchedPosts: 5_000, searchedSeconds: 7 * 86_400 };
/** It has this many posts, or half as many if they are from many keys. */
const FEWEST = { posts: 50, manyKeys: 10 };
/** A few posts at either end of a run, with a pause of this many usual ones between, only happened to be near it. */
const STRAYS = { most: 5, timesTheUsualPause: 10, leastPauseSeconds: 10 };

const LISTS: Record<PostFilter['list'], { scope: PostScope; has(post: ScannedPost): boolean }> = {
  recent: { scope: 'all', has: ({ isShown }) => isShown },
  queue: { scope: 'queue', has: () => true },
  reported: { scope: 'reported', has: () => true },
  removed: { scope: 'moderated', has: ({ state }) => state === 'removed' || state === 'rejected' },
};

function memoised<Value>(compute: (key: string) => Value): (key: string) => Value {
  const known = new Map<string, Value>();
  return (key) => (known.has(key) ? known : known.set(key, compute(key))).get(key) as Value;
}

/** Describes posters, and looks each up only once. */
export function posterFinder({ records, fields }: HostedBoard): (address: string) => Poster {
  return memoised((address) => ({
    id: records.idOfPoster(address),
    standing: fields.roles?.[address] ? 'staff' : records.history(address).isRegular ? 'regular' : 'new',
    isBanned: records.ban(address) && true,
  }));
}

/** Staff are never newcomers. */
function firstPostFinder({ records, fields }: HostedBoard): HostedBoard['records']['firstPost'] {
  return memoised((address) => (fields.roles?.[address] ? undefined : records.firstPost(address)));
}

export async function* findPosts(board: HostedBoard, filter: PostFilter, from?: number): AsyncGenerator<ScannedPost> {
  const { records } = board;
  const { list, poster, newcomers } = filter;
  const search = plainly(filter.search ?? '');
  const number = Number(/^(?:no\. ?|>>)?(\d+)$/.exec(search)?.[1]);
  const [idOf, firstOf] = [memoised((address) => records.idOfPoster(address)), firstPostFinder(board)];
  const isIn = (position: number = -1): boolean =>
    !newcomers || (position >= newcomers.from && position <= newcomers.to);
  const hasText = ({ id }: ScannedPost): boolean =>
    Object.values<string | null>({ ...records.words(id) }).some((text) => text && plainly(text).includes(search));

  // A search for invisible characters, as pasted spam has, must not match the whole board.
  if (!search && filter.search?.trim()) return;
  for (const post of records.posts(LISTS[list].scope, from)) {
    if (newcomers && list !== 'queue' && post.position < newcomers.from) return;
    const passes =
      LISTS[list].has(post) &&
      (poster === undefined || idOf(post.poster).startsWith(poster)) &&
      (!newcomers || isIn(firstOf(post.poster)?.position)) &&
      (!search || post.number === number || hasText(post));
    if (passes) yield post;
    await giveWay();
  }
}

export function titleOfPost({ records }: HostedBoard, id: string): string {
  const { subject, text } = records.words(id) ?? {};
  return titleOf(subject ?? undefined, text ?? undefined);
}

export async function listPosts(board: HostedBoard, filter: PostFilter, before?: number): Promise<HostResult<'posts'>> {
  const { records } = board;
  const posterOf = posterFinder(board);
  const threadOf = memoised((id) => ({ id, number: records.post(id)?.number, title: titleOfPost(board, id) }));
  const items: HostResult<'posts'>['items'] = [];
  let [bytes, last] = [0, before];
  for await (const post of findPosts(board, filter, before)) {
    if (items.length === PAGE.posts || bytes > PAGE.bytes) return { items, next: last };
    const { id, number, state, thread } = post;
    const comment = records.comment(id);
    // The post may have been purged during a pause.
    if (!comment) continue;
    const text = records.words(id)?.text ?? undefined;
    const reports = records.reports(id).slice(0, PAGE.reportsPerPost);
    const item = {
      id,
      number,
      state,
      comment,
      text: text === comment.content ? undefined : text,
      thread: thread === id ? undefined : threadOf(thread),
      reason: state && records.reason(post)?.slice(0, LIMITS.reasonCharacters),
      poster: posterOf(post.poster),
      reports: reports.length > 0 ? reports : undefined,
    };
    items.push(item);
    [bytes, last] = [bytes + Buffer.byteLength(JSON.stringify(item)), post.position];
  }
  return { items };
}

function withoutStrays(run: readonly ScannedPost[]): readonly ScannedPost[] {
  const pauses = run.slice(1).map(({ takenAt }, index) => (run[index]?.takenAt ?? 0) - takenAt);
  const usual = pauses.toSorted((a, b) => a - b)[pauses.length >> 1] ?? 0;
  const isLong = (pause: number): boolean =>
    pause > Math.max(usual * STRAYS.timesTheUsualPause, STRAYS.leastPauseSeconds);
  const straysIn = (fromEnd: number[]): number => fromEnd.slice(0, STRAYS.most).findLastIndex(isLong) + 1;
  return run.slice(straysIn(pauses), run.length - straysIn(pauses.toReversed()));
}

/** `run` is newest first. It counts what the filter for its span would list. */
function toBurst(run: readonly ScannedPost[], firstOf: (poster: string) => number): StaffSummary['burst'] {
  const core = withoutStrays(run);
  const from = core.at(-1)?.position ?? 0;
  const posts = core.filter(({ poster }) => firstOf(poster) >= from);
  const [newest, oldest, posters] = [posts[0], posts.at(-1), new Set(posts.map(({ poster }) => poster)).size];
  if (!newest || !oldest || posts.length < FEWEST.posts / (posters >= FEWEST.manyKeys ? 2 : 1)) return undefined;
  const span = { from, to: newest.position };
  return { span, posts: posts.length, posters, startedAt: oldest.takenAt, endedAt: newest.takenAt };
}

export async function findBurst(board: HostedBoard): Promise<StaffSummary['burst']> {
  const firstOf = firstPostFinder(board);
  const judge = (run: ScannedPost[]): StaffSummary['burst'] =>
    toBurst(run, (poster) => firstOf(poster)?.position ?? -1);
  let [run, searched]: [ScannedPost[], number] = [[], 0];
  for (const post of board.records.posts('all')) {
    if (++searched > BURST.searchedPosts || post.takenAt < nowInSeconds() - BURST.searchedSeconds) break;
    await giveWay();
    if (!post.isShown || post.takenAt - (firstOf(post.poster)?.takenAt ?? -Infinity) > BURST.newForSeconds) continue;
    if ((run.at(-1)?.takenAt ?? 0) - post.takenAt > BURST.pauseSeconds) {
      if (judge(run)) break;
      run = [];
    }
    run.push(post);
  }
  return judge(run);
}
