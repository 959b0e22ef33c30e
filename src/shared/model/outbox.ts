import type { Draft } from './draft';
import type { Target } from './refs';

export type Challenge =
  | { kind: 'text'; question: string }
  | { kind: 'image'; pngBase64: string }
  /** A web page, which posts its answer to whoever frames it. */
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

export type OutboxAction =
  | { kind: 'post'; draft: Draft }
  | { kind: 'delete'; postId: string }
  | { kind: 'moderate'; postId: string; moderation: Moderation; reason?: string; days?: number };

export type OutboxStatus =
  | { state: 'sending' }
  /** The board waits for `outbox.answer`, with one answer for each challenge. */
  | { state: 'challenge'; challenges: Challenge[] }
  /** Accepted into the moderators' queue. It becomes `accepted` when it shows up on the board. */
  | { state: 'pending'; postId: string }
  | { state: 'accepted'; postId: string; number?: number }
  | { state: 'refused'; reason: string }
  /** It never left this computer. */
  | { state: 'unsent'; reason: string }
  /** It left, and the board's verdict did not come back. It becomes `accepted` if it shows up on the board. */
  | { state: 'unconfirmed'; reason: string };

/** Something on its way to a board. It is stored before it is sent, so it outlives a crash. */
export interface OutboxEntry {
  key: string;
  target: Target;
  action: OutboxAction;
  /** Who signs it, however often it is retried. */
  identity?: number;
  status: OutboxStatus;
}

export function isUnderway(status: OutboxStatus): boolean {
  return status.state === 'sending' || status.state === 'challenge';
}
