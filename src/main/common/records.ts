import type { Attachment, EarlierText, Edits, Post, StaffRole } from '#shared/model/post';
import type { Thread } from '#shared/model/thread';

// What a site hands to the store: plain data, already verified.

export type FileRecord = Omit<Attachment, 'id' | 'stored' | 'blocked'>;

/** `proof` is the signed edit that gave the post this text, as JSON. */
export type TextRecord = EarlierText & { proof?: string };

export interface EditsRecord extends Edits {
  earlier: TextRecord[];
  proof?: string;
}

export interface PostRecord extends Omit<Post, 'files' | 'own' | 'hidden' | 'dialect' | 'verdict'> {
  /** The post's author has this role if the name resolves to the address. */
  claim?: { name: string; address: string; role: StaffRole };
  files: FileRecord[];
  edited?: EditsRecord;
  /** The post's signed records, as JSON, by which the post can be proved genuine later. */
  proof?: string;
}

export interface ThreadRecord extends Pick<Thread, 'replyCount' | 'bumpedAt' | 'pinned' | 'locked' | 'archived'> {
  op: PostRecord;
  /** How many files the thread's replies have, if the site says. */
  fileCount?: number;
}

/** The stored posts that must not be taken as purged, although a list of posts leaves them out. */
export interface Doubts {
  spared: readonly string[];
  /** Every post written before this time, in Unix seconds, is spared too. */
  before?: number;
}

export interface RepliesRecord {
  thread: string;
  /** Changes whenever a reply does, so a site can skip a thread whose revision is stored. Absent for a preview. */
  revision?: string;
  /** All the thread's replies: a stored reply that is missing here has been purged. */
  replies: PostRecord[];
  /** Present if `replies` may be incomplete: a missing reply counts as purged only if its number is below this. */
  judgesBelow?: number;
  /** The missing replies with numbers below this rolled off a thread that keeps only its latest. */
  rolledBelow?: number;
  doubts?: Doubts;
  /** The opening post's proof. It changes with every reply, so it does not come with each listing of threads. */
  proof?: string;
}

/** All that a board publishes of a thread, whether or not it lists the thread. */
export interface WholeThread {
  thread: ThreadRecord;
  replies: RepliesRecord;
  /** The deleted and removed posts again, as `kept` ones with their content. */
  kept: PostRecord[];
}

/** A post that waits for a moderator. */
export interface QueuedRecord {
  post: PostRecord;
  /** The thread that the post replies to. Absent if the post would open a thread. */
  thread?: string;
  /** Why the board holds the post, if the board says. */
  reason?: string;
}

/** What a proof says about its post, or why it proves nothing. */
export type ProvenRecord =
  /** `kept` is given if the proof says that the post was deleted or removed: the post with its content. */
  | { post: PostRecord; kept?: PostRecord; opens?: Omit<ThreadRecord, 'op'> }
  /** `asPosted` is given if an opening post hashes to its thread's id, and only the board's update for it fails. */
  | { fault: string; asPosted?: PostRecord };
