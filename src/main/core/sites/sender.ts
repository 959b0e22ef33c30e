import type { Flair } from '#shared/model/board';
import type { WebHost } from '#shared/model/network';
import type { Challenge, OutboxAction } from '#shared/model/outbox';
import { takeMarkers, withoutSage } from '#shared/posting/options';
import { withoutProof } from '#common/fivechan/tripcode';
import type { FileRecord, PostRecord, QueuedRecord } from '#common/records';

interface Stamp {
  /** Unix seconds. */
  timestamp: number;
  /** The board's name when this was made. Absent on a board with none, and in what 0.1.0 has left in the outbox. */
  boardName?: string;
}

/** A post exactly as it is signed. Sending the same one again gives the same signature, which a board takes once. */
export interface PostSubmission extends Stamp {
  kind: 'post';
  thread?: string;
  name?: string;
  subject?: string;
  text: string;
  file?: Pick<FileRecord, 'url' | 'kind' | 'width' | 'height'>;
  spoiler: boolean;
  /** Ids of posts in the same thread. */
  quotes: string[];
  flair?: Flair;
}

export type Submission = PostSubmission | (Exclude<OutboxAction, { kind: 'post' }> & Stamp);

export interface Acceptance {
  outcome: 'accepted';
  /** The post as the board stored it. Absent when the submission was not a post. */
  post?: PostRecord;
  /** It waits for a moderator. */
  pending: boolean;
  /** Why the board holds it for a moderator, if it says. */
  reason?: string;
}

export type Verdict =
  | Acceptance
  | {
      outcome: 'refused';
      reason: string;
      /**
       * `duplicate`: the board has it already. `expired`: its timestamp is too far from the board's clock.
       * `missing`: the board does not have the post that it is about. `name`: it does not sign the board's name.
       */
      cause?: 'duplicate' | 'expired' | 'missing' | 'name';
      /** It was sent more than once, and this is the verdict on a later copy. */
      isRepeat?: true;
    }
  | { outcome: 'silent'; reason: string };

export interface Exchange {
  /** Gets one answer for each challenge. */
  ask(challenges: Challenge[]): Promise<string[]>;
  signal: AbortSignal;
}

export interface FileUpload {
  host: WebHost;
  name: string;
  path: string;
  signal: AbortSignal;
  /** Told how much has been sent, from 0 to 1. */
  onSent: (share: number) => void;
}

export interface Publisher {
  /** Resolves once a submission could get to the board. Sends nothing. */
  whenReachable(board: string): Promise<void>;
  /** Signs with the author's private key, and sends. Once this is called, the board may have the submission. */
  send(board: string, submission: Submission, author: string, exchange: Exchange): Promise<Verdict>;
  /** The posts that wait for a moderator, as of the record last read. */
  queue(board: string): Promise<QueuedRecord[]>;
  /** The web hosts that the user has agreed to, in order, or none for this node. Throws if a file can go nowhere. */
  webHosts(): WebHost[];
  /** Gives a stored file to a web host for good, and returns its link. */
  uploadFile(upload: FileUpload): Promise<string>;
  /** Shares a stored file from this node until `unshareFile(holder)`, and returns its link. */
  shareFile(holder: string, name: string, path: string): Promise<string>;
  unshareFile(holder: string): Promise<void>;
  /** Whether another node fetched the shared file within a few seconds. */
  whenFileTaken(board: string, link: string): Promise<boolean>;
}

/** Boards re-sign posts under aliases, so a post whose verdict got lost can be recognised only by what it says. */
export function isSamePost(submission: PostSubmission, post: PostRecord): boolean {
  return (
    post.timestamp === submission.timestamp &&
    post.text === takeMarkers(post.sage ? withoutSage(submission.text) : submission.text).text &&
    post.subject === submission.subject &&
    (post.name ?? '') === withoutProof(submission.name ?? '') &&
    post.files[0]?.url === submission.file?.url
  );
}

export async function findQueued(
  publisher: Publisher,
  board: string,
  submission: PostSubmission,
): Promise<QueuedRecord | undefined> {
  return (await publisher.queue(board)).find(
    ({ post, thread }) => thread === submission.thread && isSamePost(submission, post),
  );
}
