import { hkdfSync } from 'node:crypto';
import type { Draft } from '#shared/model/draft';
import type { OutboxAction, OutboxEntry } from '#shared/model/outbox';
import type { BoardRef, Target } from '#shared/model/refs';
import { aliasesStaff } from '#shared/posting/staff-aliases';
import type { Identity } from '../store/identities';
import type { Store } from '../store/store';

// Who signs a post, so that staff show their label only if they want to.

const TITLE_CHARACTERS = 60;

/**
 * A key for one board's anon posts. It is derived, so a backup from before its first post leads to the same key. One
 * key for all boards would show up only where its owner has a role, and so give them away.
 */
function anonSeed({ privateKey }: Identity, board: string): Buffer {
  return Buffer.from(hkdfSync('sha256', Buffer.from(privateKey, 'base64'), board, 'fiveleaf anon identity', 32));
}

/** The identity that signs a new post, which is added if need be. Call it once the board has been read. */
export function choosePoster(
  { identities, boards }: Store,
  ref: BoardRef,
  { staffLabel }: Draft,
  author: Identity,
): Identity {
  const details = boards.get(ref)?.details;
  let poster = author;
  if (staffLabel) return details?.staff?.[author.address] ? author : identities.onStaff(details?.staff);
  if (staffLabel === undefined || !details || aliasesStaff(details)) return poster;
  const name = `Anon on ${(details.title || ref.board).slice(0, TITLE_CHARACTERS).toWellFormed()}`.trim();
  // The derived identity may have been given a role in its turn.
  while (details.staff?.[poster.address]) poster = identities.add(name, anonSeed(poster, ref.board));
  return poster;
}

/** The identity that may take an action: staff for a moderation, and a post's author for its edit or deletion. */
export function signerOf({ identities, boards }: Store, target: Target, action: OutboxAction): Identity {
  if (action.kind === 'moderate') return identities.onStaff(boards.get(target)?.details?.staff);
  return (action.kind !== 'post' && identities.ownPost(target, action.postId)?.author) || identities.current;
}

export function isAnon(action: OutboxAction): boolean {
  return action.kind === 'post' && action.draft.staffLabel === false;
}

export function showsLabel({ identities, boards }: Store, { target, action, identity }: OutboxEntry): boolean {
  const { address } = identity === undefined ? identities.current : identities.get(identity);
  return !isAnon(action) && boards.get(target)?.details?.staff?.[address] !== undefined;
}

/**
 * Whether the request asks for an alias. A Fiveleaf host is always asked, since a new role may not have been read yet.
 * A signer with a role asks any board, so that one which has changed meanwhile refuses rather than shows the label.
 */
export function wantsAlias({ identities, boards }: Store, { target, action, identity }: OutboxEntry): boolean {
  if (!isAnon(action)) return false;
  const details = boards.get(target)?.details;
  const { address } = identity === undefined ? identities.current : identities.get(identity);
  return Boolean(details?.hostCalls ?? details?.staff?.[address]);
}
