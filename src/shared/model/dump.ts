import { z } from 'zod';
import { draftSchema, type Draft } from './draft';
import type { Target } from './refs';

/** What each post of a dump has for itself. */
export const dumpPostSchema = draftSchema
  .pick({ text: true, link: true, file: true, spoiler: true })
  .extend({ key: z.string().min(1).max(100) });
/** What all the posts of a dump have in common. Only the one that opens a thread gets the subject. */
export const dumpCommonSchema = draftSchema.pick({ subject: true, options: true, flair: true, staffLabel: true });

export type DumpPost = z.infer<typeof dumpPostSchema>;
export type DumpCommon = z.infer<typeof dumpCommonSchema>;

/** A queue of posts that go to one thread in order. A board or a thread has at most one. */
export interface Dump {
  key: string;
  /** A board until the first post has opened a thread there, and that thread from then on. */
  target: Target;
  common: DumpCommon;
  /** Those that the board has not taken yet. The dump ends with the last. */
  posts: DumpPost[];
  posted: number;
  state: 'draft' | 'running' | 'paused';
  /** Fixed when the dump is started, so that a later switch of identity or name does not reach it. */
  author?: { identity: number; name: string };
  /** The key of the first post's outbox entry. While there is one, that post cannot change. */
  sending?: string;
  /** Why the dump has paused or waits. */
  reason?: string;
  /** When the next post may go, in Unix milliseconds. */
  notBefore?: number;
  /** The board's cooldown between replies, once it has named one. */
  paceSeconds?: number;
  /** How often the first post has been put off. */
  delays: number;
}

/** A dump's post as it is sent. */
export function draftOfDump({ common, author }: Dump, post: DumpPost, opensThread: boolean): Draft {
  const { text, link, file, spoiler } = post;
  const subject = opensThread ? common.subject : '';
  return {
    ...common,
    text,
    link,
    file,
    spoiler,
    subject,
    name: author?.name ?? '',
    staffLabel: common.staffLabel ?? false,
  };
}
