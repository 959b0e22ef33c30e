import { setTimeout as delay } from 'node:timers/promises';
import { tokenizePost } from '#shared/markup/dialects';
import { quotedNumbers } from '#shared/markup/quoted-numbers';
import { FiveleafError } from '#shared/model/errors';
import type { Challenge, OutboxEntry } from '#shared/model/outbox';
import { boardOf } from '#shared/model/refs';
import { orAbort } from '#common/async/deadlines';
import {
  findQueued,
  isSamePost,
  type Acceptance,
  type Publisher,
  type Submission,
  type Verdict,
} from '../sites/sender';
import type { Site } from '../sites/site';
import type { OutboxItem } from '../store/outbox';
import type { Store } from '../store/store';
import { prepareSubmission, type SubmissionParts } from './submission';

const NEW_THREAD_WAITS_MS = [500, 1_000, 2_000, 4_000];
/** A board publishes what it has taken within 20 seconds, and a gateway may hold the older record for as long again. */
const PUBLISH_WAITS_MS = [1_000, 2_000, 4_000, 8_000, 12_000, 15_000];

export interface Delivery extends SubmissionParts {
  site: Site;
  publisher: Publisher;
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
 * While the board may have a submission, only that same one is sent again: the board knows it by its signature. Once
 * the board will not look at it, for its age or for lack of the board's name, a new one is made only if the board,
 * freshly read, does not have the post.
 */
export async function deliver(delivery: Delivery): Promise<Verdict> {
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
  const { site, store, publisher } = delivery;
  const nameNow = (): string | undefined => store.boards.get(item.entry.target)?.details?.name;
  const submission = { ...(await prepareSubmission(delivery, publisher, item.entry)), boardName: nameNow() };
  const verdict = await send(delivery, submission);
  if (verdict.outcome !== 'refused' || verdict.cause !== 'name') return verdict;
  // The board may have been named since it was last read.
  await orAbort(site.refresh(boardOf(item.entry.target)), signal);
  return nameNow() === submission.boardName ? verdict : send(delivery, { ...submission, boardName: nameNow() });
}

/** Reads as much as preparing the entry needs, and waits until the board can be reached. Sends nothing. */
async function approach({ site, publisher, store, item: { entry }, signal }: Delivery): Promise<void> {
  const { target } = entry;
  const thread = target.thread === undefined ? undefined : { ...target, thread: target.thread };
  const isKnown = (): boolean => !thread || store.threads.thread(thread)?.gone === false;
  if (site.reach(target.board)?.state !== 'live' || !isKnown()) await site.refresh(boardOf(target));
  if (!isKnown() || quotesUnknownPost(store, entry)) await site.refresh(target);
  // A thread that was never seen may be newer than the record at hand: Kubo and gateways cannot be asked for a fresh one.
  for (const waitMs of NEW_THREAD_WAITS_MS) {
    if (!thread || store.threads.thread(thread)) break;
    await delay(waitMs, undefined, { signal });
    await site.refresh(target);
  }
  if (!isKnown())
    throw new FiveleafError('refused', 'The board has no such thread. It may have been deleted or purged.');
  await publisher.whenReachable(target.board);
}

function quotesUnknownPost(store: Store, { target, action }: OutboxEntry): boolean {
  if (action.kind !== 'post' || target.thread === undefined) return false;
  return quotedNumbers(tokenizePost(action.draft)).some((number) => !store.threads.byNumber(target, number));
}

async function send(delivery: Delivery, submission: Submission): Promise<Verdict> {
  const { item, publisher, author, signal } = delivery;
  signal.throwIfAborted();
  let sentBefore = item.maybeDelivered;
  delivery.record({ submission, maybeDelivered: true });

  const verdict = await publisher.send(item.entry.target.board, submission, author, {
    signal,
    ask: async (challenges) => {
      // A board looks for duplicates before it asks, and takes nothing before it is answered.
      sentBefore = false;
      delivery.record({ maybeDelivered: false });
      const answers = await delivery.ask(challenges);
      delivery.record({ maybeDelivered: true });
      return answers;
    },
  });
  if (verdict.outcome !== 'refused') return verdict;

  // Refusing this copy says nothing about an earlier one.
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
  delivery: Pick<Delivery, 'site' | 'publisher' | 'store' | 'item'>,
  submission: Submission,
): Promise<Acceptance | undefined> {
  if (submission.kind !== 'post') return undefined;
  const { site, publisher, store, item } = delivery;
  await site.refresh(item.entry.target);
  const listed = findListedCopy(store, item);
  if (listed) return listed;
  const queued = await findQueued(publisher, item.entry.target.board, submission);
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
