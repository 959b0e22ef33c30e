import type { Outcome } from '#shared/model/moderation';
import type { BoardRef } from '#shared/model/refs';
import { call } from '../connection/core';
import type { StaffAction } from './moderations';

interface Terms {
  job?: string;
  reason?: string;
  days?: number;
}

export async function apply(board: BoardRef, action: StaffAction, posts: string[], terms: Terms): Promise<Outcome> {
  if (action !== 'dismiss')
    return call('mod.apply', { ...board, moderation: action, posts, ...terms, job: terms.job ?? crypto.randomUUID() });
  await call('mod.dismiss', { ...board, posts });
  return { done: posts, failures: [] };
}

/** Acts on one post without asking, and rejects with the board's reason if it refuses. */
export async function applyToOne(board: BoardRef, action: StaffAction, postId: string): Promise<void> {
  const { done, failures } = await apply(board, action, [postId], {});
  if (done.length === 0) throw new Error(failures[0]?.reason ?? 'That has been dealt with already.');
}
