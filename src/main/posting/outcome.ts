import type { OutboxEntry, OutboxStatus } from '#shared/model/outbox';
import { describeForLog, type Log } from '../process/log';
import type { Library } from '../reading/library';
import type { Acceptance, Publisher } from '../sites/publisher';
import type { Store } from '../store/store';
import { fileHolderOf } from './submission';

export interface OutcomeParts {
  store: Store;
  library: Library;
  log: Log;
}

/** Stores what follows from a board's yes, and returns the entry's new status. */
export function recordAcceptance(
  { store, library, log }: OutcomeParts,
  publisher: Publisher,
  entry: OutboxEntry,
  { post, pending }: Acceptance,
): OutboxStatus {
  const { target, action } = entry;
  if (action.kind !== 'post') {
    store.threadWriter.stopExpecting(store.boards.ensure(target), action.postId);
    const holder = action.kind === 'delete' && store.identities.ownPost(target, action.postId)?.fileHolder;
    if (holder) publisher.unshareFile(holder).catch((error: unknown) => log(describeForLog(error)));
    return { state: 'accepted', postId: action.postId };
  }
  if (!post) throw new Error('The board accepted the post without saying what became of it.');

  const thread = { ...target, thread: target.thread ?? post.id };
  store.identities.addOwnPost(thread, post.id, fileHolderOf(entry));
  // A post that was pending had its draft emptied then; what is there now is a new one.
  if (entry.status.state !== 'pending') store.drafts.clearIfSame(target, action.draft);
  if (pending) return { state: 'pending', postId: post.id };
  library.storeAccepted(thread, post);
  return { state: 'accepted', postId: post.id, number: post.number };
}
