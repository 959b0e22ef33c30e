import { z } from 'zod';
import type { Post } from './post';
import type { BoardRef, ThreadRef } from './refs';
import type { ThreadState } from './thread';

// Threads that are kept for good. Times are Unix seconds.

/** Each level saves more than the one before. The database stores a level as its index here. */
export const MEDIA_LEVELS = ['none', 'thumbnails', 'full'] as const;
export const mediaLevelSchema = z.enum(MEDIA_LEVELS);
export type MediaLevel = z.infer<typeof mediaLevelSchema>;

export interface SavedCounts {
  /** The number of posts, the opening post included. */
  posts: number;
  /** `files` counts the files that are stored at the chosen media level, and `missing` those that are not yet. */
  files: number;
  missing: number;
  /** How many of `files` are never shown, as PDFs are not. */
  notShown: number;
}

export interface SavedThread extends SavedCounts {
  ref: ThreadRef;
  op: Post;
  state: ThreadState;
  media: MediaLevel;
  note: string;
  savedAt: number;
  /** When its board last confirmed `state`. Absent for an import that has not been compared with the board. */
  checkedAt?: number;
  /** The saved copy is still being updated from its board. */
  following: boolean;
  /** Every reply has been read at least once. */
  complete: boolean;
  /** Text, signed records and files. A file that two threads share counts in both. */
  bytes: number;
}

export interface FailedFile {
  name: string;
  url: string;
  cause: string;
}

export interface SavedDetails extends SavedThread {
  /** How many of the missing files have been tried, and why one of them did not arrive. */
  failed: number;
  failure?: string;
  /** The first of those files, each with its cause. */
  failures: FailedFile[];
}

export interface SavedBoard extends BoardRef {
  title?: string;
  threads: number;
  /** Present while each new thread of the board is saved. */
  media?: MediaLevel;
}

export interface LibrarySummary {
  boards: SavedBoard[];
  /** The size of the library. A file that several threads share counts once. */
  savedBytes: number;
  cacheBytes: number;
  /** Files that are waiting for their first try. */
  downloads: number;
}

export const LIBRARY_SORTS = ['saved', 'bumped', 'size', 'posts'] as const;
export type LibrarySort = (typeof LIBRARY_SORTS)[number];

export interface SearchHit {
  thread: ThreadRef;
  threadTitle: string;
  post: Post;
  /** The text around the first match, with spoilers covered. */
  snippet: { text: string; matched: boolean }[];
}

export interface SearchPage {
  hits: SearchHit[];
  /** Present if there are more hits. Pass it as `before` to get the next page. */
  next?: number;
}

export interface ExportReport {
  path: string;
  posts: number;
  files: number;
  warnings: string[];
}

export interface ImportReport {
  threads: ThreadRef[];
  posts: number;
  /** How many of `posts` come from sites that sign nothing, and so were not verified. */
  unsignedPosts: number;
  /** How many files were kept although their size or MD5 is not the one that their post states. */
  differingFiles: number;
  /** How many files were kept that are never shown. */
  notShownFiles: number;
  /** One sentence for each thread, post or file that was left out. */
  rejected: string[];
  warnings: string[];
}

export interface CheckReport {
  threads: number;
  files: number;
  /** Files that never arrived. They are tried again by themselves, and are no damage. */
  missing: number;
  damage: { what: string; repaired: boolean }[];
}
