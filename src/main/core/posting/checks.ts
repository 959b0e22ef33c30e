import { FiveleafError } from '#shared/model/errors';
import type { OutboxAction, OutboxEntry } from '#shared/model/outbox';
import { boardOf, type Target } from '#shared/model/refs';
import { findBrokenText } from '#shared/posting/broken-text';
import { findDeletionBar, findModerationBar, findReplyBar, READ_ONLY } from '#shared/posting/check-action';
import { findDraftFault } from '#shared/posting/check-draft';
import { parseOptions } from '#shared/posting/options';
import type { Site } from '../sites/site';
import type { Store } from '../store/store';
import { findEditFault, whyNotEditable } from './edits';

// What a board is sure to refuse is refused here, before anything is uploaded or sent.

export function refuse(fault: string | undefined): void {
  if (fault) throw new FiveleafError('refused', fault);
}

/** Throws if no board would take the action. */
export function checkWellFormed({ thread }: Target, action: OutboxAction): void {
  if (action.kind === 'moderate') refuse(findBrokenText({ reason: action.reason }));
  if (action.kind === 'edit') refuse(findEditFault(action.text));
  if (action.kind !== 'post') return;
  refuse(findDraftFault(action.draft, thread !== undefined));
  if (parseOptions(action.draft.options).sage && thread === undefined) refuse('Only a reply can be a sage.');
}

/** Throws if the board's stored rules forbid the action. */
export function checkRules(store: Store, target: Target, action: OutboxAction): void {
  const details = store.boards.get(target)?.details;
  if (!details) return;
  if (!details.posting) refuse(READ_ONLY);
  if (action.kind !== 'post') return;
  const { draft } = action;
  const { thread } = target;
  refuse(findDraftFault(draft, thread !== undefined, details.posting?.[thread ? 'reply' : 'thread']));
  parseOptions(draft.options, { ...details, code: store.directory.codeOf(target.board) });
  if (draft.flair && !details.flairs?.some(({ text }) => text === draft.flair))
    refuse('This board has no such flag or tag. Choose one of its own, or none.');
}

/** Throws if the state of the thread forbids the action. */
export async function checkThread(store: Store, site: Site, entry: OutboxEntry): Promise<void> {
  if (!findThreadBar(store, entry)) return;
  // The stored copy may be from before a moderator opened the thread again.
  await site.refresh(boardOf(entry.target));
  refuse(findThreadBar(store, entry));
}

function findThreadBar(store: Store, { target, action, identity }: OutboxEntry): string | undefined {
  if (action.kind === 'edit') return whyNotEditable(store, target, action.postId);
  const details = store.boards.get(target)?.details;
  const id = action.kind === 'post' ? target.thread : store.threads.byId(target, action.postId)?.thread.thread;
  const thread = id === undefined ? undefined : store.threads.thread({ ...target, thread: id });
  if (!details || !thread || thread.gone) return undefined;
  if (action.kind === 'moderate')
    return findModerationBar(details, action.moderation, { isReply: id !== action.postId, archived: thread.archived });
  const author = identity === undefined ? store.identities.current : store.identities.get(identity);
  const isStaff = details.staff?.[author.address] !== undefined;
  const wouldPassWithLabel = details.staff?.[store.identities.current.address] !== undefined && !thread.archived;
  if (action.kind === 'post' && thread.locked && !isStaff && wouldPassWithLabel)
    return 'This thread is locked, so here you can reply only with your staff label.';
  return (action.kind === 'post' ? findReplyBar : findDeletionBar)(thread, isStaff);
}
