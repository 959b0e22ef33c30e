import type { PostFacts } from '#shared/model/moderation';
import type { Visibility } from '../wire/why-hidden';

// What the rest of the peer reads from a board's database.

export interface StoredPost extends Visibility {
  id: string;
  /** Absent on a thread's opening post. */
  parent?: string;
  number?: number;
  timestamp: number;
  /** The real author's key or address, even if the post is published under an alias. */
  author: string;
  subject?: string;
  /** As first posted. */
  text?: string;
  link?: string;
  pinned?: boolean;
  archived?: boolean;
  /** On an archived thread: the moderator's address, and the reason that they gave. */
  archivedBy?: string;
  reason?: string;
  /** On a thread that staff have approved or unarchived: the date and the number that it ranks by until it is bumped. */
  place?: [timestamp: number, number: number];
}

export interface StoredThread {
  op: StoredPost;
  /** At all depths. */
  replies: StoredPost[];
}

/** Unlike a board's pages, its database never lags, costs no fetch, and has the queued and removed posts too. */
export interface BoardDatabase {
  threadIds(): string[];
  thread(id: string): StoredThread | undefined;
  /** The post and its update as last signed, in JSON. */
  signedEntry(id: string): { comment: string; commentUpdate: string } | undefined;
  /** The posts that link to IPFS, newest first. */
  ipfsLinks(): { cid: string; link: string }[];
  /** When the board last took a thread, or a reply, from the holder of this key, under any alias, up to `latest`. */
  lastPostedAt(publicKey: string, isReply: boolean, latest: number): number | undefined;
}

export interface ScannedPost {
  /** Rises with each post that the board takes. */
  position: number;
  id: string;
  /** The post's own id, if it opens a thread. */
  thread: string;
  number?: number;
  /** By the poster's clock, and by the board's. */
  timestamp: number;
  takenAt: number;
  /** The real author's address, even if the post is published under an alias. */
  poster: string;
  state?: PostFacts['state'];
  /** Readers see both the post and its thread. */
  isShown: boolean;
}

/** `under` is a post with all the replies under it. */
export type PostScope = 'all' | 'queue' | 'reported' | 'moderated' | { poster: string } | { under: string };

export interface PurgedPost {
  id: string;
  number?: number;
  isThread?: boolean;
  /** Absent if the manager purged the post. */
  poster?: string;
}

export interface History {
  hasPosted: boolean;
  /** A post has been on the board for a day. */
  isRegular: boolean;
  postsInLastHour: number;
}

export interface StoredModeration {
  position: number;
  postId: string;
  /** The moderator's address. */
  actor: string;
  at: number;
  fields: Record<string, unknown> & { reason?: string; author?: { banExpiresAt?: number } };
}

export interface StoredBan extends Omit<StoredModeration, 'fields'> {
  poster: string;
  until: number;
  reason: string;
}
