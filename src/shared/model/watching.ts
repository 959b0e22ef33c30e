import { z } from 'zod';
import type { Draft } from './draft';
import { LIMITS } from './limits';
import type { Post } from './post';
import type { Target, ThreadRef } from './refs';
import type { ThreadState, ThreadView } from './thread';

// Watched threads, read positions, history and tabs. Times are Unix seconds.

/** The user's own posts, removed and filtered ones, and those of a hidden thread are not counted. */
export interface UnreadCounts {
  /** It includes replies that the board has counted, and that are not fetched yet. */
  unread: number;
  /** The ids of the unread posts that answer the user. */
  repliesToYou: string[];
}

/** What a tab shows of its thread or its board. */
export interface TabNews {
  title?: string;
  counts?: UnreadCounts;
  /** The thread is archived or gone, so nothing more can come. */
  hasEnded?: boolean;
  newThreads?: number;
}

export interface BoardNews {
  /** The ids of the threads in the index. */
  listed: string[];
  /** Those that were started since the last look at the board, and are neither hidden nor visited. */
  fresh: string[];
}

export interface IndexPage {
  page: number;
  pages: number;
}

export interface WatchedThread extends UnreadCounts {
  ref: ThreadRef;
  title: string;
  state: ThreadState;
  /** `falling`: the thread is among the last on its board. `filling`: it is near the board's reply limit. */
  ending?: 'falling' | 'filling';
}

/** A reply to the user, in words for a notification. */
export interface ReplyNotice {
  thread: ThreadRef;
  postId: string;
  title: string;
  body: string;
}

/**
 * The post at the top of the view, and how many pixels of it are scrolled past. Its number finds a neighbour if it is
 * purged.
 */
export const anchorSchema = z.object({
  postId: z.string().min(1).max(200),
  offset: z.number(),
  number: z.int().optional(),
});
export type Anchor = z.infer<typeof anchorSchema>;

/** Replies are drawn in groups of this many. */
export const REPLY_GROUP = 4;

/** A reply's line in the reply tree. Its answers follow it, one level deeper. */
export interface TreeRow {
  id: string;
  depth: number;
}

/** Enough of a thread for its first paint. */
export interface ThreadOpening extends ThreadView {
  /**
   * Present if `posts` has only some replies: how many come before and after them. `before` is a multiple of
   * `REPLY_GROUP`.
   */
  omitted?: { before: number; after: number };
  anchor?: Anchor;
  /** The replies among `posts` that have been sorted into the tree, in its order. */
  tree?: TreeRow[];
}

export interface Visit {
  ref: ThreadRef;
  title: string;
  visitedAt: number;
}

export interface ListedOwnPost {
  id: string;
  thread: ThreadRef;
  threadTitle?: string;
  /** Absent if it is no longer stored. */
  post?: Post;
}

export interface ListedDraft {
  target: Target;
  threadTitle?: string;
  draft: Draft;
  updatedAt: number;
}

export const TAB_HISTORY = 100;
/** How many closed tabs can be reopened. */
export const CLOSED_TABS = 20;

/** What a view keeps in its history entry, such as a filter or an expanded picture. Each reader validates its value. */
const viewStateSchema = z.record(z.string(), z.unknown());
export type ViewState = z.infer<typeof viewStateSchema>;

/** One step of a tab's history: the address after `#`, how far it was scrolled, and the rest of its view. */
const entrySchema = z.object({
  href: z.string().max(5_000),
  scroll: z.number(),
  anchor: anchorSchema.optional(),
  /** The id of the post that is selected, or that a link has led to. */
  marked: z.string().max(200).optional(),
  state: viewStateSchema.optional(),
});
export type Entry = z.infer<typeof entrySchema>;

const tabSchema = z
  .object({
    id: z.int(),
    /** Oldest first. */
    entries: z.array(entrySchema).max(TAB_HISTORY),
    at: z.int().min(0),
  })
  .refine(({ entries, at }) => at < entries.length);

export const tabsSchema = z
  .object({
    tabs: z.array(tabSchema).max(LIMITS.tabs),
    active: z.int(),
    /** The last to be closed comes last. `index` was its position in the strip. */
    closed: z
      .array(z.object({ tab: tabSchema, index: z.int().min(0) }))
      .max(CLOSED_TABS)
      .optional(),
  })
  .refine(({ tabs, active }) => tabs.some(({ id }) => id === active));

export type Tab = z.infer<typeof tabSchema>;
export type Tabs = z.infer<typeof tabsSchema>;
