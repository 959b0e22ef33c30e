import type { ApiEvent } from '#shared/api/events';
import { EMPTY_DRAFT } from '#shared/model/draft';
import { isEditOf, isUnderway, type OutboxAction, type OutboxEntry, type OutboxStatus } from '#shared/model/outbox';
import { sameBoard, type BoardRef } from '#shared/model/refs';
import { nowInSeconds } from '#common/async/deadlines';
import type { Emitter } from '#common/async/emitter';
import { Throttle } from '#common/async/throttle';
import { describeForLog, type Log } from '#common/disk/log';
import type { HostCallResult } from '#common/host-calls';
import type { Ingest } from '../sites/ingest';
import type { Acceptance } from '#common/submission';
import { findQueued } from '../sites/sender';
import type { Sites } from '../sites/site';
import type { OutboxItem } from '../store/outbox';
import type { Store } from '../store/store';
import { fileHolderOf } from './attachment';
import { findEarlierCopy, findListedCopy } from './delivery';
import type { OutboxLedger } from './ledger';

/**
 * At this age, a post that has never been seen in the queue counts as rejected, until it shows up on the board. A board
 * publishes within 20 seconds, and a gateway may serve the older record for as long again.
 */
const QUEUED_WITHIN_SECONDS = 60;
const REVIEW_AGAIN_MS = 10_000;
const REJECTED = 'It has left the moderators’ queue without being approved.';

export interface SettlementParts {
  store: Store;
  ingest: Ingest;
  sites: Sites;
  events: Emitter<ApiEvent>;
  log: Log;
}

/** Settles outbox entries, from a board's verdict or, when that is lost or pending, from reading the board. */
export class Settlement {
  readonly #parts: SettlementParts;
  readonly #ledger: OutboxLedger;
  readonly #reviewing = new WeakSet<OutboxItem>();
  readonly #seenQueued = new WeakSet<OutboxEntry>();
  /** An idle board sends no further record, which would set off another review. */
  readonly #reviewsLater = new Throttle(REVIEW_AGAIN_MS, () => {
    for (const { target, status } of this.#ledger.visible()) if (status.state === 'pending') this.review(target);
  });

  constructor(parts: SettlementParts, ledger: OutboxLedger) {
    this.#parts = parts;
    this.#ledger = ledger;
  }

  /** Stores a board's acceptance. `unasked` means that nobody is waiting for this entry any more. */
  accept(item: OutboxItem, acceptance: Acceptance, unasked = false): void {
    const { store, events } = this.#parts;
    const { key, target, action, fromForm, status: before } = item.entry;
    const dump = store.db.durably(() => {
      // A pending post's draft was emptied when the post became pending, so any draft there now is a new one.
      const wasDraft =
        action.kind === 'post' &&
        before.state !== 'pending' &&
        (fromForm
          ? store.drafts.clearIfReturned(target, key, action.draft)
          : store.drafts.clearIfSame(target, action.draft));
      const status = this.#record(item.entry, acceptance);
      this.#ledger.save(item, { entry: { ...item.entry, status } });
      // The user last saw "unconfirmed" and sees no draft emptied, so keep the entry to catch a second send.
      if (unasked && before.state === 'unconfirmed' && !wasDraft) this.#ledger.hide(item);
      else if (status.state === 'accepted') this.#ledger.forget(item);
      return store.dumps.takePosted(item.entry);
    });
    events.emit({ type: 'outbox', entry: item.entry });
    if (dump) events.emit({ type: 'dump', dump });
  }

  noteAccepted(board: BoardRef, action: Exclude<OutboxAction, { kind: 'post' }>): void {
    const { store, ingest } = this.#parts;
    if (action.kind === 'edit') return;
    store.threadWriter.stopExpecting(store.boards.ensure(board), action.postId);
    if (action.kind === 'delete' || action.moderation === 'purge') this.#withdraw(board, action.postId);
    if (action.kind === 'delete') ingest.storeDeleted(board, action.postId);
  }

  stop(): void {
    this.#reviewsLater.close();
  }

  /** Takes an entry off the list. An entry that the board may have stays hidden, so it cannot be sent twice. */
  dismiss(item: OutboxItem): void {
    const { entry, submission, maybeDelivered } = item;
    if (maybeDelivered && entry.status.state !== 'refused') this.#ledger.hide(item);
    else {
      this.#forgetAllButUpload(item);
      if (submission) this.#unshare(entry.target, fileHolderOf(entry));
    }
    this.#parts.events.emit({ type: 'outbox-dropped', key: entry.key });
  }

  /** Settles the board's open entries from its stored posts. Call it when more of the board has been read. */
  review(board: BoardRef): void {
    for (const item of this.#ledger.all()) {
      const { target, status } = item.entry;
      if (!sameBoard(target, board) || isUnderway(status) || status.state === 'accepted') continue;
      const listed = findListedCopy(this.#parts.store, item);
      if (listed) this.accept(item, listed, true);
      else if (status.state === 'pending' && item.hiddenUntil === undefined && !this.#reviewing.has(item)) {
        this.#reviewing.add(item);
        this.#reviewPending(item)
          // The board is unreachable. Its next record triggers another review.
          .catch(() => undefined)
          .finally(() => this.#reviewing.delete(item));
      }
    }
  }

  /** Forgets an entry but keeps its upload's link, which a corrected post can then reuse. */
  #forgetAllButUpload(item: OutboxItem): void {
    const { action, uploaded } = item.entry;
    if (action.kind !== 'post' || !uploaded) return this.#ledger.forget(item);
    const entry: OutboxEntry = {
      ...item.entry,
      action: { kind: 'post', draft: { ...EMPTY_DRAFT, file: action.draft.file } },
      status: { state: 'unsent', reason: 'It was dismissed.' },
    };
    this.#ledger.hide(item, { entry, submission: undefined, maybeDelivered: false });
  }

  /** A board does not announce a rejection. The post just leaves its queue. */
  async #reviewPending(item: OutboxItem): Promise<void> {
    const { entry, submission } = item;
    const { store, sites } = this.#parts;
    const { site, sender } = sites.forPosting(entry.target);
    if (submission?.kind !== 'post' || site.reach(entry.target.board)?.state !== 'live') return;
    if (await findQueued(sender, entry.target.board, submission)) return void this.#seenQueued.add(entry);
    const fate = await this.#askFate(entry);
    if (fate?.isRejected === false) return;
    const isYoung = nowInSeconds() - submission.timestamp < QUEUED_WITHIN_SECONDS;
    if (!fate && !this.#seenQueued.has(entry) && isYoung) return this.#reviewsLater.ask();
    const copy = await findEarlierCopy({ site, sender, store, item }, submission);
    const isUnchanged = this.#ledger.get(entry.key)?.entry === entry && item.hiddenUntil === undefined;
    const reason = fate?.reason ? `A moderator has rejected it: ${fate.reason}` : REJECTED;
    if (isUnchanged && !copy) this.#ledger.setStatus(item, { state: 'refused', reason });
  }

  /** A Fiveleaf host says at once what has become of a queued post. */
  async #askFate({ target, status, identity }: OutboxEntry): Promise<HostCallResult<'fate'> | undefined> {
    const { store, sites } = this.#parts;
    if (status.state !== 'pending' || !store.boards.get(target)?.details?.hostCalls) return undefined;
    const { privateKey } = identity === undefined ? store.identities.current : store.identities.get(identity);
    const { sender } = sites.forPosting(target);
    return sender.callHost(target.board, privateKey, 'fate', { postId: status.postId }).catch(() => undefined);
  }

  #record(entry: OutboxEntry, { post, pending, reason }: Acceptance): OutboxStatus {
    const { store, ingest } = this.#parts;
    const { target, action } = entry;
    if (action.kind === 'edit') this.#dropEarlierEdits(entry.key, action.postId);
    if (action.kind !== 'post') {
      this.noteAccepted(target, action);
      return { state: 'accepted', postId: action.postId };
    }
    if (!post) throw new Error('The board accepted the post without saying what became of it.');
    const thread = { ...target, thread: target.thread ?? post.id };
    store.identities.addOwnPost(thread, post.id, entry.identity ?? store.identities.current.id, fileHolderOf(entry));
    if (pending) return { state: 'pending', postId: post.id, ...(reason && { reason }) };
    ingest.storeAccepted(thread, post);
    return { state: 'accepted', postId: post.id, number: post.number };
  }

  /** An unconfirmed edit that stayed would pass for a later one with its text, which the board would then not take. */
  #dropEarlierEdits(key: string, postId: string): void {
    for (const item of this.#ledger.all()) {
      if (item.entry.key !== key && isEditOf(item.entry, postId))
        this.dismiss(Object.assign(item, { maybeDelivered: false }));
    }
  }

  /** Stops sharing a deleted or purged post's file, and stops waiting for the post's approval. */
  #withdraw(board: BoardRef, postId: string): void {
    this.#unshare(board, this.#parts.store.identities.ownPost(board, postId)?.fileHolder);
    const waiting = this.#ledger
      .all()
      .find(({ entry: { status } }) => status.state === 'pending' && status.postId === postId);
    if (waiting)
      this.dismiss(Object.assign(waiting, { maybeDelivered: false, entry: { ...waiting.entry, uploaded: undefined } }));
  }

  #unshare(board: BoardRef, holder: string | undefined): void {
    const { sites, log } = this.#parts;
    if (holder)
      sites
        .forPosting(board)
        .sender.unshareFile(holder)
        .catch((error: unknown) => log(describeForLog(error)));
  }
}
