import { z } from 'zod';
import { counted } from './counted';
import { countSchema } from './lifecycle';
import { LIMITS } from './limits';
import { MODERATIONS, type Moderation } from './outbox';
import type { Post } from './post';

// What a board's staff see and do. A board's host is a stranger too, so what it tells them has a schema.

const id = z.string().min(1).max(200);
const number = z.int().nonnegative();
const text = z.string().max(LIMITS.reasonCharacters);
/** The end of the year 9999. A ban may end at any number, and a date cannot show a later one. */
export const LAST_SECOND = 253_402_300_799;
/** Unix seconds. */
const time = z.number().min(0).max(LAST_SECOND);

export const reasonSchema = z
  .string()
  .max(LIMITS.reasonCharacters, `A reason has at most ${LIMITS.reasonCharacters} characters.`);
export const banDaysSchema = countSchema.max(36_500, 'A ban lasts at most 36,500 days.');
export const nicknameSchema = z
  .string()
  .trim()
  .max(40, 'A nickname has at most 40 characters.')
  .regex(/^[^\p{Cc}\p{Bidi_Control}]*$/u, 'A nickname is one line, with no control characters.');

/** `recent` has all that readers see, `removed` what staff have removed or rejected and the board still keeps. */
export const POST_LISTS = ['recent', 'queue', 'reported', 'removed'] as const;

/** A stretch of a board's posts, in the order of their arrival. The numbers hold only until the board restarts. */
const spanSchema = z.object({ from: number, to: number });

export const postFilterSchema = z.object({
  list: z.enum(POST_LISTS),
  /** Text in the subject, the name, the text or the link, in any case; or a post's number. */
  search: z.string().max(LIMITS.searchCharacters).optional(),
  /** A `Poster`'s id, or as much of its start as the window shows. */
  poster: id.min(6, 'A poster’s id has at least 6 characters.').optional(),
  /** Only the posts of those who first posted within this span. */
  newcomers: spanSchema.optional(),
});
export type PostFilter = z.infer<typeof postFilterSchema>;

const posterSchema = z.object({
  /** The same for all of one key's posts on this board, under any alias. It says nothing about the key. */
  id,
  /** A regular has had a post on the board for a day. */
  standing: z.enum(['new', 'regular', 'staff']),
  isBanned: z.boolean().optional(),
});
export type Poster = z.infer<typeof posterSchema>;

export const postFactsSchema = z.object({
  /** Absent on an opening post. */
  thread: z.object({ id, number: number.optional(), title: text }).optional(),
  /** Absent on a post that is live. `archived` is for an opening post only. */
  state: z.enum(['queued', 'removed', 'rejected', 'deleted', 'archived']).optional(),
  /** Why the post is in that state. */
  reason: text.optional(),
  /** Absent on a board whose host is not Fiveleaf. */
  poster: posterSchema.optional(),
  /** Readers' reports that staff have not dealt with, oldest first. */
  reports: z.array(z.object({ reason: text, at: time })).optional(),
});
export type PostFacts = z.infer<typeof postFactsSchema>;

/** A post as staff see it: with its content, even if it is removed. */
export interface StaffPost extends PostFacts {
  post: Post;
}

export const staffSummarySchema = z.object({
  queued: number,
  reported: number,
  /** The latest burst of posts by new posters that is still on the board. `span` is for `PostFilter.newcomers`. */
  burst: z.object({ span: spanSchema, posts: number, posters: number, startedAt: time, endedAt: time }).optional(),
  /** By staff address. */
  nicknames: z.record(id, nicknameSchema),
});
export type StaffSummary = z.infer<typeof staffSummarySchema>;

/** Which posts a moderation is for: those with these ids or numbers, or else all that pass the filter. */
export const choiceSchema = z.object({
  moderation: z.enum(MODERATIONS),
  posts: z
    .array(z.union([id, number]))
    .max(LIMITS.selectedPosts, `One action takes at most ${LIMITS.selectedPosts} posts.`)
    .optional(),
  filter: postFilterSchema.optional(),
  /** Widens the choice to every post by the same posters. */
  allByPoster: z.boolean().optional(),
});
export type Choice = z.infer<typeof choiceSchema>;

export const selectionSchema = z.object({
  /** The moderations to send. A post that needs none has no step, and removing a queued post rejects it. */
  steps: z.array(z.object({ id, number: number.optional(), timestamp: time, moderation: z.enum(MODERATIONS) })),
  /** All that is affected. A thread that is removed or purged takes its replies with it. */
  threads: number,
  replies: number,
  posters: number,
  /** How many of the affected posts are by regulars or staff. */
  byRegulars: number,
  /** It takes every thread that readers see, archived ones too, of a board that has several. */
  isWholeBoard: z.boolean().optional(),
  /** The choice has more posts than one action takes, and these are the newest. */
  hasMore: z.boolean(),
});
export type Selection = z.infer<typeof selectionSchema>;

export interface Outcome {
  /** The ids of the posts that the board has taken a moderation for. */
  done: string[];
  failures: { id: string; number?: number; reason: string }[];
}

const actorSchema = z.object({
  address: id,
  /** `manager` is the board's lifecycle rules, and `board` is the host itself. Absent for former staff. */
  role: z.enum(['owner', 'admin', 'moderator', 'manager', 'board']).optional(),
  nickname: nicknameSchema.optional(),
});
export type Actor = z.infer<typeof actorSchema>;

/** One person's moderations of one kind, sent together. */
export const logEntrySchema = z.object({
  at: time,
  by: actorSchema,
  /** `other` is one that Fiveleaf does not send, such as a flair. */
  action: z.enum([...MODERATIONS, 'other']),
  reason: text.optional(),
  /** When a ban ends. */
  until: time.optional(),
  /** A purged post has no title. */
  posts: z.array(
    z.object({
      id,
      number: number.optional(),
      isThread: z.boolean().optional(),
      title: text.optional(),
      isGone: z.boolean(),
    }),
  ),
});
export type LogEntry = z.infer<typeof logEntrySchema>;

export const banSchema = z.object({
  /** The post that the ban was given for. `unban` takes it even after a purge. */
  postId: id,
  number: number.optional(),
  /** A `Poster`'s id. */
  poster: id,
  by: actorSchema,
  reason: text.optional(),
  at: time,
  until: time,
});
export type Ban = z.infer<typeof banSchema>;

/** `next` is the `before` that gives the next page, if there is one. */
export interface Page<Item> {
  items: Item[];
  next?: number;
}

/** Staff choose their own nicknames, so one never stands alone. */
export function nameActor({ address, role, nickname }: Actor): string {
  if (role === 'manager') return 'Lifecycle rules';
  if (role === 'board') return 'The board';
  const who = `${role ?? 'former staff'} …${address.slice(-6)}`;
  return nickname ? `${nickname} (${who})` : who;
}

/** Such as "2 threads and 1 reply". */
export function sayPosts({ threads, replies }: Pick<Selection, 'threads' | 'replies'>): string {
  const parts = [threads > 0 && counted(threads, 'thread'), replies > 0 && counted(replies, 'reply', 'replies')];
  return parts.filter(Boolean).join(' and ') || 'nothing';
}

export function noSuchPost(idOrNumber: string | number): string {
  return `The board has no post ${typeof idOrNumber === 'number' ? `No.${idOrNumber}` : 'with that id'}. It may have been purged.`;
}

/** The moderation that a post needs when it is among those chosen for `wanted`, if it needs one. */
export function stepFor(
  wanted: Moderation,
  post: { state?: PostFacts['state']; isThread: boolean } | 'purged',
): Moderation | undefined {
  if (wanted === 'ban' || wanted === 'unban') return wanted;
  if (post === 'purged') return undefined;
  const { state, isThread } = post;
  if (wanted === 'purge') return wanted;
  if (state === 'queued')
    return wanted === 'remove' ? 'reject' : wanted === 'approve' || wanted === 'reject' ? wanted : undefined;
  const isListed = isThread && (state === undefined || state === 'archived');
  const applies = {
    approve: false,
    reject: false,
    remove: state !== 'removed' && state !== 'rejected',
    unremove: state === 'removed',
    archive: isThread && state === undefined,
    unarchive: state === 'archived',
    pin: isListed,
    unpin: isListed,
    lock: isListed,
    unlock: isListed,
    spoiler: true,
    unspoiler: true,
  };
  return applies[wanted] ? wanted : undefined;
}
