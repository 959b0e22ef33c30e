import { tokenizePost } from '#shared/markup/dialects';
import { excerpt } from '#shared/markup/excerpt';
import type { ManagerAction } from '#shared/model/manager';
import { nowInSeconds } from '../../process/deadlines';
import type { Submission, Verdict } from '../../sites/publisher';
import type { ThreadFacts } from '../manager/facts';
import type { LocalCommunity } from './types';

// What the manager's two ways to a board have in common.

const TITLE_CHARACTERS = 80;
const EDITABLE = ['title', 'description', 'rules', 'features', 'roles', 'suggested', 'flairs', 'settings'] as const;

export type OwnedCommunity = Pick<LocalCommunity, (typeof EDITABLE)[number] | 'address'> & {
  edit(fields: Parameters<LocalCommunity['edit']>[0]): Promise<unknown>;
};

export function editableFields(community: OwnedCommunity): Record<string, unknown> {
  return Object.fromEntries(
    EDITABLE.flatMap((field) => (community[field] === undefined ? [] : [[field, community[field]]])),
  );
}

export async function ensureModerator(community: OwnedCommunity, address: string): Promise<boolean> {
  if (['owner', 'admin', 'moderator'].includes(community.roles?.[address]?.role ?? '')) return false;
  await community.edit({ roles: { ...community.roles, [address]: { role: 'moderator' } } });
  return true;
}

/** An owner's or admin's key that someone put into the state file keeps its role. */
export async function revokeModerator(community: OwnedCommunity, address: string): Promise<void> {
  const { [address]: held, ...roles } = community.roles ?? {};
  if (held?.role === 'moderator') await community.edit({ roles });
}

/** A board refuses a moderation that is dated before its post, and a poster's clock may be minutes ahead. */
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

export function toSubmission({ kind, postId, reason }: ManagerAction, notBefore = 0): Submission {
  return { kind: 'moderate', moderation: kind, postId, reason, timestamp: Math.max(nowInSeconds(), notBefore) };
}

export function titleOf(subject: string | null | undefined, text: string | null | undefined): string {
  return excerpt(subject ? [{ type: 'text', text: subject }] : tokenizePost({ text: text ?? '' }), TITLE_CHARACTERS);
}
