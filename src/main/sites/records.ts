import type { Attachment, Post } from '#shared/model/post';
import type { Thread } from '#shared/model/thread';

// What a site hands to the store: plain data, already verified.

export type FileRecord = Omit<Attachment, 'id' | 'stored'>;

export interface PostRecord extends Omit<Post, 'files' | 'own'> {
  files: FileRecord[];
}

export interface ThreadRecord extends Pick<Thread, 'replyCount' | 'bumpedAt' | 'pinned' | 'locked' | 'archived'> {
  op: PostRecord;
}

export interface RepliesRecord {
  thread: string;
  /** Changes whenever a reply does. A site is told the stored ones, so that it can skip unchanged threads. */
  revision: string;
  /** All of them: a stored reply that is missing here has been purged. */
  replies: PostRecord[];
}

/** A post that waits for a moderator. */
export interface QueuedRecord {
  post: PostRecord;
  /** Absent if it would open a thread. */
  thread?: string;
}
