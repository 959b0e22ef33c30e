import type { ReplySort, ThreadSort } from '../../wire/page-settings';
import type { Listed } from '../database/updates-table';

export type SortName = ThreadSort | ReplySort;

/** The periods of the `top…` sorts and of a board's statistics, in seconds. */
export const PERIODS = { hour: 3600, day: 86_400, week: 604_800, month: 2_629_746, year: 31_557_600, all: Infinity };

/** The z-score for 80% confidence. */
const Z = 1.281551565545;
/** In `hot`, a post needs ten times the votes to stay level with one that is this much newer. */
const HOT_SECONDS = 45_000;

/** The highest comes first, and the second number breaks ties. */
type Rank = (post: Listed) => [number, number];

const newest: Rank = ({ timestamp, number }) => [timestamp, number ?? 0];
const oldest: Rank = ({ timestamp, number }) => [-timestamp, -(number ?? 0)];
const top: Rank = ({ upvotes, downvotes, timestamp }) => [upvotes - downvotes, timestamp];

// As in pkc-js, `hot` and `best` count one upvote from the author.
const hot: Rank = ({ upvotes, downvotes, timestamp, number }) => {
  const score = upvotes + 1 - downvotes;
  return [Math.sign(score) * Math.log10(Math.abs(score) || 1) + timestamp / HOT_SECONDS, number ?? 0];
};

/** The lower end of the Wilson interval for the share of upvotes. */
const best: Rank = ({ upvotes, downvotes, timestamp }) => {
  const [up, all] = [upvotes + 1, upvotes + downvotes + 1];
  return [(up + Z ** 2 / 2 - Z * Math.sqrt((up * downvotes) / all + Z ** 2 / 4)) / (all + Z ** 2), -timestamp];
};

const ORDERS: Record<SortName, { rank: Rank; period?: number }> = {
  active: { rank: ({ bumpedAt, bumpNumber }) => [bumpedAt ?? 0, bumpNumber ?? 0] },
  old: { rank: oldest },
  oldFlat: { rank: oldest },
  new: { rank: newest },
  newFlat: { rank: newest },
  hot: { rank: hot },
  best: { rank: best },
  topHour: { rank: top, period: PERIODS.hour },
  topDay: { rank: top, period: PERIODS.day },
  topWeek: { rank: top, period: PERIODS.week },
  topMonth: { rank: top, period: PERIODS.month },
  topYear: { rank: top, period: PERIODS.year },
  topAll: { rank: top },
};

/** Pinned posts come first, and stay in a sort however old they are. */
export function inOrder(posts: readonly Listed[], sort: SortName, now: number): Listed[] {
  const { rank, period = Infinity } = ORDERS[sort];
  return posts
    .filter(({ isPinned, timestamp }) => isPinned || timestamp >= now - period)
    .map((post) => ({ post, ranks: rank(post) }))
    .sort(
      (a, b) =>
        b.post.isPinned - a.post.isPinned ||
        b.ranks[0] - a.ranks[0] ||
        b.ranks[1] - a.ranks[1] ||
        (a.post.cid < b.post.cid ? -1 : 1),
    )
    .map(({ post }) => post);
}
