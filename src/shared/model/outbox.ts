import type { Draft } from './draft';
import type { WebHost } from './network';
import type { Target } from './refs';

export type Challenge =
  | { kind: 'text'; question: string }
  | { kind: 'image'; pngBase64: string }
  /** A web page, shown in a frame, that sends its answer to the parent window. */
  | { kind: 'page'; url: string };

export const MODERATIONS = [
  'pin',
  'unpin',
  'lock',
  'unlock',
  'archive',
  'unarchive',
  'spoiler',
  'unspoiler',
  'remove',
  'unremove',
  'purge',
  'ban',
  'unban',
  'approve',
  'reject',
] as const;

export const DEFAULT_BAN_DAYS = 3;

export type Moderation = (typeof MODERATIONS)[number];

export interface EditAction {
  kind: 'edit';
  postId: string;
  text: string;
}

export type OutboxAction =
  | { kind: 'post'; draft: Draft }
  | EditAction
  | { kind: 'delete'; postId: string }
  | { kind: 'moderate'; postId: string; moderation: Moderation; reason?: string; days?: number };

export type OutboxStatus =
  | { state: 'sending' }
  /** The post's file is being uploaded to a web host. The board has been sent nothing yet. */
  | { state: 'uploading'; host: WebHost; percent: number }
  /** The board waits for `outbox.answer`, with one answer for each challenge. */
  | { state: 'challenge'; challenges: Challenge[] }
  /**
   * Accepted into the moderators' queue. It becomes `accepted` when it shows up on the board. `reason` is the board's
   * own.
   */
  | { state: 'pending'; postId: string; reason?: string }
  | { state: 'accepted'; postId: string; number?: number }
  | { state: 'refused'; reason: string }
  /** The publication never left this computer. */
  | { state: 'unsent'; reason: string }
  /** The publication was sent, but no verdict came back. It becomes `accepted` if it shows up on the board. */
  | { state: 'unconfirmed'; reason: string };

/** An attached file that a web host has taken. */
export interface Uploaded {
  /** The file's id as an `Upload`. */
  file: string;
  host: WebHost;
  url: string;
}

/** Marks a post that has left the form, so that its outbox entry may be the only copy of its text. */
export interface FromForm {
  /** The identity that it was written as. A later switch of identity does not reach it. */
  author: number;
  /** The key of the dump that it belongs to. */
  dump?: string;
}

/** A post, edit, deletion or moderation on its way to a board. It is stored before it is sent, so it outlives a crash. */
export interface OutboxEntry {
  key: string;
  target: Target;
  action: OutboxAction;
  /** The identity that signs the publication, on every retry too. */
  identity?: number;
  fromForm?: FromForm;
  /** Kept so that another try does not upload the file again. */
  uploaded?: Uploaded;
  status: OutboxStatus;
}

export function isEditOf({ action }: OutboxEntry, postId: string): boolean {
  return action.kind === 'edit' && action.postId === postId;
}

export function isUnderway(status: OutboxStatus): boolean {
  return status.state === 'sending' || status.state === 'uploading' || status.state === 'challenge';
}

/** Whether the entry ended without being accepted, and waits for the user to retry or dismiss it. */
export function isStuck({ state }: OutboxStatus): boolean {
  return state === 'refused' || state === 'unsent' || state === 'unconfirmed';
}
