import type { ManagerAction } from '#shared/model/manager';
import { nowInSeconds } from '#common/async/deadlines';
import type { Submission, Verdict } from '#common/submission';
import { isObject } from '../../wire/well-formed';
import type { ThreadFacts } from '../facts';

// Helpers that `LocalPort` and `RpcPort` share.

export interface Editable {
  fields(): Record<string, unknown>;
  edit(fields: Record<string, unknown>): Promise<unknown>;
}

export function roleOf({ roles }: Record<string, unknown>, address: string): string | undefined {
  const held = isObject(roles) ? roles[address] : undefined;
  return isObject(held) && typeof held.role === 'string' ? held.role : undefined;
}

function rolesWithout({ roles }: Record<string, unknown>, address: string): Record<string, unknown> {
  return Object.fromEntries(Object.entries(isObject(roles) ? roles : {}).filter(([holder]) => holder !== address));
}

export async function ensureModerator(board: Editable, address: string): Promise<boolean> {
  const fields = board.fields();
  if (['owner', 'admin', 'moderator'].includes(roleOf(fields, address) ?? '')) return false;
  await board.edit({ roles: { ...rolesWithout(fields, address), [address]: { role: 'moderator' } } });
  return true;
}

/** Revokes only the moderator role, in case someone has put an owner's or admin's key into the state file. */
export async function revokeModerator(board: Editable, address: string): Promise<void> {
  const fields = board.fields();
  if (roleOf(fields, address) === 'moderator') await board.edit({ roles: rolesWithout(fields, address) });
}

/**
 * The posts' timestamps by id, for dating moderations. A board refuses a moderation that is dated before its post, and
 * a poster's clock may be minutes ahead.
 */
export function datesOf(threads: readonly ThreadFacts[]): Map<string, number> {
  return new Map(
    threads.flatMap((thread) => [thread, ...thread.purgeable]).map(({ id, timestamp }) => [id, timestamp]),
  );
}

/** Throws unless the board took the action, has it already, or no longer has the post. */
export function checkDone(verdict: Verdict): void {
  if (verdict.outcome === 'accepted') return;
  if (verdict.outcome === 'silent' || (verdict.cause !== 'duplicate' && verdict.cause !== 'missing'))
    throw new Error(verdict.reason);
}

export function toSubmission(
  { kind, postId, reason }: ManagerAction,
  boardName: string | undefined,
  notBefore = 0,
): Submission {
  const timestamp = Math.max(nowInSeconds(), notBefore);
  return { kind: 'moderate', moderation: kind, postId, reason, timestamp, boardName };
}
