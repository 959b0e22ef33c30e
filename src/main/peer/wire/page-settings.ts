import { z } from 'zod';
import { FiveleafError } from '#shared/model/errors';
import { BUILT_IN } from '#shared/model/lifecycle';
import { BUMP_PLUGIN, parseBumpRules, type BumpRules } from './bump';
import { whereMalformed } from './shapes';

// A board's private `settings.pages`, which says what sorts it publishes, as far as Fiveleaf can publish them.

const FURTHER_THREAD_SORTS = ['hot', 'new', 'topHour', 'topDay', 'topWeek', 'topMonth', 'topYear', 'topAll'] as const;
const FURTHER_REPLY_SORTS = ['best', 'oldFlat', 'newFlat'] as const;

export type ThreadSort = 'active' | (typeof FURTHER_THREAD_SORTS)[number];
export type ReplySort = 'old' | 'new' | (typeof FURTHER_REPLY_SORTS)[number];

const preloaded = z.literal(true).optional();
const bumpSortSchema = z.strictObject({
  name: z.enum([BUMP_PLUGIN, 'active']),
  preloaded,
  options: z
    .strictObject({
      noBumpKeywords: z
        .string()
        .max(1000)
        .refine((text) => text.isWellFormed())
        .optional(),
      bumpLimit: z
        .string()
        .regex(/^[1-9]\d{0,15}$/)
        .optional(),
    })
    .optional(),
});
const byCid = <Name extends string>(names: readonly Name[]): z.ZodType<{ name: Name }> =>
  z.strictObject({ name: z.enum(names), preloaded: z.literal(false).optional() });

const pageSettingsSchema = z.strictObject({
  posts: z.array(z.union([bumpSortSchema, byCid(FURTHER_THREAD_SORTS)])).default([]),
  replies: z
    .array(z.union([z.strictObject({ name: z.literal('old'), preloaded }), byCid(['new', ...FURTHER_REPLY_SORTS])]))
    .default([]),
});

/** The bump order comes first among the threads' sorts, and `old` and `new` among the replies'. */
export interface PageSettings {
  posts: [z.infer<typeof bumpSortSchema>, ...{ name: Exclude<ThreadSort, 'active'> }[]];
  replies: { name: ReplySort; preloaded?: true }[];
}

type BumpOptions = PageSettings['posts'][0]['options'];

function settingsWith(options: BumpOptions, posts: readonly string[], replies: readonly string[]): PageSettings {
  const among = <Name extends string>(known: readonly Name[], wanted: readonly string[]): { name: Name }[] =>
    known.filter((name) => wanted.includes(name)).map((name) => ({ name }));
  return {
    posts: [{ name: BUMP_PLUGIN, preloaded: true, options }, ...among(FURTHER_THREAD_SORTS, posts)],
    replies: [{ name: 'old', preloaded: true }, { name: 'new' }, ...among(FURTHER_REPLY_SORTS, replies)],
  };
}

export const PRESET_PAGES: PageSettings = settingsWith(
  { noBumpKeywords: 'sage', bumpLimit: String(BUILT_IN.bumpLimit) },
  [],
  [],
);

/** Adds the three sorts that every reader needs, as the preset has them, if they are missing. */
export function parsePageSettings(given: unknown): PageSettings {
  const { data, error } = pageSettingsSchema.safeParse(given);
  if (error)
    throw new FiveleafError(
      'bad-input',
      `Fiveleaf cannot publish these “settings.pages” (${whereMalformed(error)}). It takes the built-in sorts, preloads only “active” and “old”, and knows no options but “noBumpKeywords” and “bumpLimit”.`,
    );
  const [posts, replies] = [data.posts.map(({ name }) => name), data.replies.map(({ name }) => name)];
  const bump = data.posts.flatMap((sort) => bumpSortSchema.safeParse(sort).data ?? [])[0] ?? PRESET_PAGES.posts[0];
  return settingsWith(bump.options, posts, replies);
}

export function hasAllSorts(pages: PageSettings): boolean {
  return JSON.stringify(pages) === JSON.stringify(withAllSorts(pages, true));
}

export function withAllSorts({ posts: [{ options }] }: PageSettings, isAll: boolean): PageSettings {
  return settingsWith(options, isAll ? FURTHER_THREAD_SORTS : [], isAll ? FURTHER_REPLY_SORTS : []);
}

export function withBumpLimit({ posts: [bump, ...others], replies }: PageSettings, limit?: number): PageSettings {
  return { posts: [{ ...bump, options: { ...bump.options, bumpLimit: limit?.toString() } }, ...others], replies };
}

export function bumpRulesIn({ posts: [{ options }] }: PageSettings): BumpRules {
  return parseBumpRules(options?.noBumpKeywords, options?.bumpLimit);
}

export function threadSortsIn({ posts: [, ...further] }: PageSettings): ThreadSort[] {
  return ['active', ...further.map(({ name }) => name)];
}

/** The `pageSorts` of the board's record. */
export function declaredSorts({ posts: [bump, ...further], replies }: PageSettings): Record<string, unknown> {
  const plain = (sorts: { name: string }[]): object => Object.fromEntries(sorts.map(({ name }) => [name, { name }]));
  const active = { name: BUMP_PLUGIN, description: 'Threads by their last bump.', publicOptions: bump.options };
  return { posts: { active, ...plain(further) }, replies: plain(replies) };
}
