import type { Attachment, Post, StaffRole } from '#shared/model/post';
import type { Thread } from '#shared/model/thread';

// What a site hands to the store: plain data, already verified.

export type FileRecord = Omit<Attachment, 'id' | 'stored' | 'blocked'>;

export interface PostRecord extends Omit<Post, 'files' | 'own' | 'hidden' | 'dialect' | 'verdict'> {
  /** Its author has this role if the name leads to the address. */
  claim?: { name: string; address: string; role: StaffRole };
  files: FileRecord[];
  /** The signed records behind it, as JSON, by which it can be proved genuine later. */
  proof?: string;
}

export interface ThreadRecord extends Pick<Thread, 'replyCount' | 'bumpedAt' | 'pinned' | 'locked' | 'archived'> {
  op: PostRecord;
  /** Of its replies, if the site says. */
  fileCount?: number;
}

/** Which stored posts a list says nothing about, so that being absent from it does not make them purged. */
export interface Doubts {
  spared: readonly string[];
  /** Every post written before this time, in Unix seconds. */
  before?: number;
}

export interface RepliesRecord {
  thread: string;
  /** Changes whenever a reply does. A site is told the stored ones, so that it can skip unchanged threads. Absent for a mere preview. */
  revision?: string;
  /** All of them: a stored reply that is missing here has been purged. */
  replies: PostRecord[];
  /** Present if they may not be all: only a missing one with a number below this has been purged. */
  judgesBelow?: number;
  doubts?: Doubts;
  /** The opening post's. It changes with every reply, so it does not come with each listing. */
  proof?: string;
}

/** A post that waits for a moderator. */
export interface QueuedRecord {
  post: PostRecord;
  /** Absent if it would open a thread. */
  thread?: string;
  /** Why the board holds it, if it says. */
  reason?: string;
}

/** What a proof says about its post, or why it proves nothing. */
export type ProvenRecord =
  | { post: PostRecord; opens?: Omit<ThreadRecord, 'op'> }
  /** `asPosted` is an opening post that fits its thread's id, without what the board said about it. */
  | { fault: string; asPosted?: PostRecord };
