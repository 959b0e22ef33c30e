import type { WebHost } from '#shared/model/network';
import type { Challenge } from '#shared/model/outbox';
import { takeMarkers, withoutSage } from '#shared/posting/options';
import { withoutProof } from '#common/fivechan/tripcode';
import type { HostCallParams, HostCallResult, HostCalls } from '#common/host-calls';
import type { PostRecord, QueuedRecord } from '#common/records';
import type { PostSubmission, Submission, Verdict } from '#common/submission';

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
  /** Called with the share of the file that has been sent, from 0 to 1. */
  onSent: (share: number) => void;
}

export interface Sender {
  /** Resolves once a submission could get to the board. Sends nothing. */
  whenReachable(board: string): Promise<void>;
  /** Signs with the author's private key, and sends. Once this is called, the board may have the submission. */
  send(board: string, submission: Submission, author: string, exchange: Exchange): Promise<Verdict>;
  /** The posts that wait for a moderator, as of the record last read. */
  queue(board: string): Promise<QueuedRecord[]>;
  /** Signs a call with the author's private key, and asks a followed board's Fiveleaf host. */
  callHost<M extends keyof HostCalls>(
    board: string,
    author: string,
    method: M,
    params: HostCallParams<M>,
  ): Promise<HostCallResult<M>>;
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
  sender: Sender,
  board: string,
  submission: PostSubmission,
): Promise<QueuedRecord | undefined> {
  return (await sender.queue(board)).find(
    ({ post, thread }) => thread === submission.thread && isSamePost(submission, post),
  );
}
