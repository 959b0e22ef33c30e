import type { Post } from './post';

export interface Thread {
  op: Post;
  replyCount: number;
  fileCount: number;
  /** Unix seconds of the newest post that bumped the thread. */
  bumpedAt: number;
  pinned: boolean;
  locked: boolean;
  archived: boolean;
  /** The board no longer lists the thread: deleted, removed or purged. */
  gone: boolean;
  /** Every reply has been read at least once. */
  complete: boolean;
  saved: boolean;
}

export const THREAD_STATES = ['live', 'archived', 'gone', 'unreachable'] as const;
export type ThreadState = (typeof THREAD_STATES)[number];

/** An unreachable board makes its threads `unreachable`, except those that are already known to be gone. */
export function threadState(
  { gone, archived }: Pick<Thread, 'gone' | 'archived'>,
  isUnreachable: boolean,
): ThreadState {
  if (gone) return 'gone';
  if (isUnreachable) return 'unreachable';
  return archived ? 'archived' : 'live';
}

export const THREADS_PER_PAGE = 15;

/** How many replies the index shows under each thread. */
export const INDEX_REPLIES = 5;

export interface ListedThread extends Thread {
  lastReplies: Post[];
}

export interface ThreadView {
  /** Absent until the opening post has been read. */
  thread?: Thread;
  /** The opening post and every reply, oldest first. */
  posts: Post[];
}

/** Oldest first, as the board accepted them. A poster's clock decides only where there is no number. */
export function comparePosts(a: Post, b: Post): number {
  const last = Number.MAX_SAFE_INTEGER;
  return (a.number ?? last) - (b.number ?? last) || a.timestamp - b.timestamp;
}
