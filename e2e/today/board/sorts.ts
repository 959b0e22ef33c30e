import { now, omit } from '../wire/json';
import { below, isDeleted, isRejected, isRemoved, scoreOf, type Post } from './posts';
import { ACTIVE_SORT, type SortSetting } from './settings';

type Options = Record<string, string | undefined>;
export type Scope = 'posts' | 'replies';

interface Kind {
  /** The post with the highest score comes first. */
  score(post: Post, options: Options): number;
  only?: Scope;
  flat?: boolean;
  maxAge?: string;
  options?: string[];
}

const SECONDS: Record<string, number> = { s: 1, m: 60, h: 3600, d: 86_400, w: 604_800, M: 2_629_746, y: 31_557_600 };
const EXCLUSIONS: Record<string, (post: Post) => boolean> = {
  excludeRemovedComments: isRemoved,
  excludeDeletedComments: isDeleted,
  excludeCommentPendingApproval: (post) => post.held !== undefined,
  excludeCommentWithApprovedFalse: isRejected,
};
export const OPTIONS_OF_EVERY_SORT = ['maxAge', 'pinnedFirst', ...Object.keys(EXCLUSIONS)];

const isExcluded = (post: Post, options: Options) =>
  Object.entries(EXCLUSIONS).some(([option, covers]) => options[option] === 'true' && covers(post));
const timeOf = (post: Post): number => post.comment.timestamp;

function lastBump(thread: Post, options: Options): number {
  const keywords = (options.noBumpKeywords ?? '').split(',').flatMap((word) => word.trim() || []);
  const isSaged = ({ comment: { content = '' } }: Post) =>
    String(content)
      .split('\n')
      .some((line) => keywords.includes(line.replace(/\r$/, '')));
  const bumps = below(thread)
    .filter((reply) => !isExcluded(reply, options))
    .sort((one, other) => timeOf(one) - timeOf(other) || (one.cid < other.cid ? -1 : 1))
    .slice(0, Number(options.bumpLimit ?? Infinity))
    .filter((reply) => !isSaged(reply));
  return Math.max(timeOf(thread), ...bumps.map(timeOf));
}

const hot = (post: Post) =>
  Math.sign(scoreOf(post)) * Math.log10(Math.max(Math.abs(scoreOf(post)), 1)) + timeOf(post) / 45_000;
const oldest = (post: Post) => -timeOf(post);
const top = (maxAge?: string): Kind => ({ score: scoreOf, maxAge });

/** The sorts installed on the stand-in's nodes. */
export const SORT_KINDS: Record<string, Kind> = {
  [ACTIVE_SORT]: { score: lastBump, only: 'posts', options: ['noBumpKeywords', 'bumpLimit'] },
  active: { score: lastBump, only: 'posts' },
  hot: { score: hot },
  best: top(),
  new: { score: timeOf },
  old: { score: oldest },
  newFlat: { score: timeOf, only: 'replies', flat: true },
  oldFlat: { score: oldest, only: 'replies', flat: true },
  topHour: top('1h'),
  topDay: top('1d'),
  topWeek: top('1w'),
  topMonth: top('1M'),
  topYear: top('1y'),
  topAll: top(),
};

export const keyOfSort = ({ name, sortName }: SortSetting) => sortName ?? (name === ACTIVE_SORT ? 'active' : name);

/** A sort as the record's `pageSorts` shows it. */
export const describeSort = ({ name, options = {}, privateOptions = [] }: SortSetting) => ({
  name,
  description: `Sorted by ${name}.`,
  publicOptions: omit(options, ...privateOptions),
});

export interface Listing {
  key: string;
  preloaded: boolean;
  flat: boolean;
  posts: Post[];
  /** Whether the sort's time window left out a post. */
  windowed: boolean;
}

/** `siblings` are a board's threads, or one comment's children. */
export function list(setting: SortSetting, scope: Scope, siblings: Post[]): Listing {
  const { score, flat = false, maxAge } = SORT_KINDS[setting.name]!;
  const forThreads = String(scope === 'posts');
  const options: Options = {
    maxAge,
    excludeRemovedComments: forThreads,
    excludeDeletedComments: forThreads,
    excludeCommentWithApprovedFalse: forThreads,
    excludeCommentPendingApproval: 'true',
    ...setting.options,
  };
  const isPinned = (post: Post) => options.pinnedFirst !== 'false' && post.marks.pinned === true;
  const since = options.maxAge ? now() - parseFloat(options.maxAge) * SECONDS[options.maxAge.at(-1)!]! : -Infinity;
  const visible = siblings
    .flatMap((post) => (flat ? [post, ...below(post)] : [post]))
    .filter((post) => !isExcluded(post, options));
  const posts = visible
    .filter((post) => isPinned(post) || timeOf(post) >= since)
    .map((post) => ({ post, pin: Number(isPinned(post)), rank: score(post, options) }))
    .sort((one, other) => other.pin - one.pin || other.rank - one.rank)
    .map(({ post }) => post);
  return {
    key: keyOfSort(setting),
    preloaded: setting.preloaded ?? false,
    flat,
    posts,
    windowed: posts.length < visible.length,
  };
}
