import { z } from 'zod';
import { FiveleafError } from '#shared/model/errors';
import type { BoardRecord, DeclaredSorts } from '../wire/board-record';
import { BUMP_PLUGIN, parseBumpRules, type BumpRules } from '../wire/bump';
import { cidSchema, whereMalformed } from '../wire/shapes';

// A board's owner chooses its sorts and their keys, so what a sort holds is told from its name and its options.

const WHOLE_SORTS = ['hot', 'new', 'active', 'topAll', 'best', 'old', 'newFlat', 'oldFlat', BUMP_PLUGIN];
const UNIT_SECONDS = { s: 1, m: 60, h: 3600, d: 86_400, w: 604_800, M: 2_678_400, y: 31_622_400 };
const BUILT_IN_WINDOWS = new Map(
  Object.entries({ topHour: '1h', topDay: '1d', topWeek: '1w', topMonth: '1M', topYear: '1y' }),
);

const listsSchema = z.object({
  pages: z.record(z.string(), z.unknown()).optional(),
  pageCids: z.record(z.string(), cidSchema).optional(),
});

interface SortKind {
  /** Whether the sort lists every post. */
  isWhole: boolean;
  /** Whether the sort lists a thread's replies of all depths in one list. */
  isFlat: boolean;
  /** Present if the sort lists only posts that are newer than this many seconds. */
  window?: number;
  /** Present if the sort is the board's bump order. */
  bump?: BumpRules;
}

export interface Sort extends SortKind {
  /** The sort's first page: embedded in the record, or by CID. */
  first: { page: unknown } | { cid: string };
}

function secondsOf(maxAge: string): number {
  const [, amount = 0, unit = 's'] = /^(\d+(?:\.\d+)?)\s*([smhdwMy])$/.exec(maxAge.trim()) ?? [];
  return Number(amount) * UNIT_SECONDS[unit as keyof typeof UNIT_SECONDS];
}

function kindOf(key: string, declared: DeclaredSorts[string], listing: 'posts' | 'replies'): SortKind {
  const option = (name: string): string | undefined => {
    const value = declared?.publicOptions?.[name];
    return typeof value === 'string' ? value : undefined;
  };
  const [keywords, limit] = [option('noBumpKeywords'), option('bumpLimit')];
  const name = declared?.name ?? ((keywords ?? limit) === undefined ? key : BUMP_PLUGIN);
  const maxAge = option('maxAge') ?? BUILT_IN_WINDOWS.get(name);
  // A sort that drops a removed reply drops the replies under it too.
  const prunes =
    listing === 'replies' && [option('excludeRemovedComments'), option('excludeDeletedComments')].includes('true');
  return {
    isWhole: WHOLE_SORTS.includes(name) && maxAge === undefined && !prunes,
    isFlat: name.endsWith('Flat'),
    window: maxAge === undefined ? undefined : secondsOf(maxAge),
    bump: name === 'active' || name === BUMP_PLUGIN ? parseBumpRules(keywords, limit) : undefined,
  };
}

interface Declared {
  kinds: Map<string, SortKind>;
  bump?: BumpRules | undefined;
  hasWhole: boolean;
}

/** A record may declare thousands of sorts, which are needed for each post, so they are parsed once and cached. */
const worked = new WeakMap<DeclaredSorts, Declared>();

function declaredIn({ pageSorts }: Pick<BoardRecord, 'pageSorts'>, listing: 'posts' | 'replies'): Declared | undefined {
  const sorts = pageSorts?.[listing];
  if (!sorts || worked.has(sorts)) return sorts && worked.get(sorts);
  const kinds = new Map(Object.entries(sorts).map(([key, declared]) => [key, kindOf(key, declared, listing)]));
  const all = [...kinds.values()];
  const declared = { kinds, bump: all.find(({ bump }) => bump)?.bump, hasWhole: all.some(({ isWhole }) => isWhole) };
  worked.set(sorts, declared);
  return declared;
}

/** What the board says keeps a reply from bumping. */
export function bumpRulesOf(record: Pick<BoardRecord, 'pageSorts'>): BumpRules | undefined {
  return declaredIn(record, 'posts')?.bump;
}

/**
 * Whether the board has a sort that leaves nothing out. Such a sort is not published while the preloaded pages hold
 * everything.
 */
export function hasWholeSort(record: BoardRecord, listing: 'posts' | 'replies'): boolean {
  return declaredIn(record, listing)?.hasWhole ?? true;
}

/** The sorts in a record's `posts` or an update's `replies`, the best one to read first. */
export function sortsOf(record: Pick<BoardRecord, 'pageSorts'>, listing: 'posts' | 'replies', lists: unknown): Sort[] {
  const { data, error } = listsSchema.safeParse(lists ?? {});
  if (error) throw new FiveleafError('unsupported', `The list of pages is malformed (${whereMalformed(error)}).`);
  const { pages = {}, pageCids = {} } = data;
  const kinds = declaredIn(record, listing)?.kinds;
  const sort = (key: string, first: Sort['first']): Sort => ({
    ...(kinds?.get(key) ?? kindOf(key, undefined, listing)),
    first,
  });
  const sorts = [
    ...Object.entries(pages).map(([key, page]) => sort(key, { page })),
    ...Object.entries(pageCids).flatMap(([key, cid]) => (Object.hasOwn(pages, key) ? [] : sort(key, { cid }))),
  ];
  // Only the published order shows sage and the bump limit. On a board with neither, reply times give the same order.
  const rank = ({ isWhole, bump, first, isFlat }: Sort): number =>
    (isWhole ? 8 : 0) +
    (bump?.keywords.size || bump?.limit ? 4 : 0) +
    ('page' in first ? 2 : 0) +
    (bump ? 1 : 0) -
    Number(isFlat);
  return sorts.toSorted((a, b) => rank(b) - rank(a));
}
