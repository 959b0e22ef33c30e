import { setTimeout as delay } from 'node:timers/promises';
import { backoffPauses } from '#shared/backoff';
import { tokenizePost } from '#shared/markup/dialects';
import { quotedNumbers } from '#shared/markup/quoted-numbers';
import { FiveleafError } from '#shared/model/errors';
import type { Challenge, OutboxEntry } from '#shared/model/outbox';
import { boardOf } from '#shared/model/refs';
import { orAbort } from '#common/async/deadlines';
import type { Acceptance, Submission, Verdict } from '#common/submission';
import { findQueued, isSamePost, type Sender } from '../sites/sender';
import type { Site } from '../sites/site';
import type { OutboxItem } from '../store/outbox';
import type { Store } from '../store/store';
import { prepareSubmission, type SubmissionParts } from './submission';

const NEW_THREAD_WAITS_MS = backoffPauses(4, { firstMs: 500 });
/**
 * The waits for an accepted post to appear. A board publishes it within 20 seconds, and a gateway may serve the older
 * record for as long again.
 */
const PUBLISH_WAITS_MS = backoffPauses(6, { firstMs: 1_000, longestMs: 14_000 });

export interface DeliveryJob extends SubmissionParts {
  site: Site;
  sender: Sender;
  item: OutboxItem;
  /** The board once said that it had put this post in its moderators' queue. */
  wasQueued: boolean;
  /** The private key to sign with. */
  author: string;
  signal: AbortSignal;
  /** Applies the change to `item` and has it on disk before it returns. */
  record(change: Partial<Omit<OutboxItem, 'entry'>>): void;
  ask(challenges: Challenge[]): Promise<string[]>;
}

/**
 * Takes one entry to its board, at most once however often this is called.
 *
 * While the board may have a submission, only that same submission is resent, since the board recognises its signature.
 * If the board refuses it as expired or as lacking the board's name, a new submission is made only if the board,
 * freshly read, does not have the post.
 */
export async function deliver(delivery: DeliveryJob): Promise<Verdict> {
  const { item, signal } = delivery;
  await orAbort(approach(delivery), signal);

  if (delivery.wasQueued && item.submission) {
    const earlier = await orAbort(findEarlierCopy(delivery, item.submission), signal);
    if (earlier) return earlier;
  }
  if (item.maybeDelivered && item.submission) {
    const verdict = await send(delivery, item.submission);
    if (verdict.outcome !== 'refused' || (verdict.cause !== 'expired' && verdict.cause !== 'name')) return verdict;
  }
  const { site, store, sender } = delivery;
  const nameNow = (): string | undefined => store.boards.get(item.entry.target)?.details?.name;
  const submission = { ...(await prepareSubmission(delivery, sender, item.entry)), boardName: nameNow() };
  const verdict = await send(delivery, submission);
  if (verdict.outcome !== 'refused' || verdict.cause !== 'name') return verdict;
  // The board may have been named since it was last read.
  await orAbort(site.refresh(boardOf(item.entry.target)), signal);
  return nameNow() === submission.boardName ? verdict : send(delivery, { ...submission, boardName: nameNow() });
}

/** Reads as much as preparing the entry needs, and waits until the board can be reached. Sends nothing. */
async function approach({ site, sender, store, item: { entry }, signal }: DeliveryJob): Promise<void> {
  const { target } = entry;
  const thread = target.thread === undefined ? undefined : { ...target, thread: target.thread };
  const isKnown = (): boolean => !thread || store.threads.thread(thread)?.gone === false;
  if (site.reach(target.board)?.state !== 'live' || !isKnown()) await site.refresh(boardOf(target));
  if (!isKnown() || quotesUnknownPost(store, entry)) await site.refresh(target);
  // An unknown thread may be newer than the record that was read, and Kubo and gateways cannot be made to fetch a fresh
  // record, so wait and retry.
  for (const waitMs of NEW_THREAD_WAITS_MS) {
    if (!thread || store.threads.thread(thread)) break;
    await delay(waitMs, undefined, { signal });
    await site.refresh(target);
  }
  if (!isKnown())
    throw new FiveleafError('refused', 'The board has no such thread. It may have been deleted or purged.');
  await sender.whenReachable(target.board);
}

function quotesUnknownPost(store: Store, { target, action }: OutboxEntry): boolean {
  if (action.kind !== 'post' || target.thread === undefined) return false;
  return quotedNumbers(tokenizePost(action.draft)).some((number) => !store.threads.byNumber(target, number));
}

async function send(delivery: DeliveryJob, submission: Submission): Promise<Verdict> {
  const { item, sender, author, signal } = delivery;
  signal.throwIfAborted();
  let sentBefore = item.maybeDelivered;
  delivery.record({ submission, maybeDelivered: true });

  const verdict = await sender.send(item.entry.target.board, submission, author, {
    signal,
    ask: async (challenges) => {
      // A challenge means that the board found no duplicate, and it accepts nothing until the challenge is answered.
      sentBefore = false;
      delivery.record({ maybeDelivered: false });
      const answers = await delivery.ask(challenges);
      delivery.record({ maybeDelivered: true });
      return answers;
    },
  });
  if (verdict.outcome !== 'refused') return verdict;

  // The board may have accepted an earlier copy of the submission, although it refused this copy.
  if (sentBefore || verdict.isRepeat || verdict.cause === 'duplicate') {
    const earlier = await orAbort(findEarlierCopy(delivery, submission), signal);
    if (earlier) return earlier;
  }
  if (verdict.cause !== 'duplicate') {
    delivery.record({ maybeDelivered: false });
    return verdict;
  }
  if (submission.kind !== 'post') return { outcome: 'accepted', pending: false };
  for (const waitMs of PUBLISH_WAITS_MS) {
    await delay(waitMs, undefined, { signal });
    const shown = await orAbort(findEarlierCopy(delivery, submission), signal);
    if (shown) return shown;
  }
  return { outcome: 'silent', reason: 'The board says that it has this post, but does not show it yet.' };
}

/** Reads the board afresh, and looks for the post on it and in its queue. */
export async function findEarlierCopy(
  delivery: Pick<DeliveryJob, 'site' | 'sender' | 'store' | 'item'>,
  submission: Submission,
): Promise<Acceptance | undefined> {
  if (submission.kind !== 'post') return undefined;
  const { site, sender, store, item } = delivery;
  await site.refresh(item.entry.target);
  const listed = findListedCopy(store, item);
  if (listed) return listed;
  const queued = await findQueued(sender, item.entry.target.board, submission);
  return queued && { outcome: 'accepted', post: queued.post, pending: true, reason: queued.reason };
}

/** Finds, among the stored posts, the one that an entry turned into while its verdict was lost or pending. */
export function findListedCopy(
  store: Store,
  { entry, submission, maybeDelivered }: OutboxItem,
): Acceptance | undefined {
  if (submission?.kind !== 'post' || !maybeDelivered) return undefined;
  const { target, status } = entry;
  const post =
    status.state === 'pending'
      ? store.threads.byId(target, status.postId)?.post
      : store.threads
          .writtenAt(target, target.thread, submission.timestamp)
          .find((each) => isSamePost(submission, each));
  return post && { outcome: 'accepted', post, pending: false };
}
