import { randomUUID } from 'node:crypto';
import { sameDraft, type Draft } from '#shared/model/draft';
import { FiveleafError, messageOf, toProblem } from '#shared/model/errors';
import {
  isEditOf,
  isUnderway,
  type Challenge,
  type FromForm,
  type OutboxAction,
  type OutboxEntry,
  type OutboxStatus,
} from '#shared/model/outbox';
import { boardOf, sameTarget, type Target } from '#shared/model/refs';
import { orAbort } from '#common/async/deadlines';
import { describeForLog } from '#common/disk/log';
import { Followers } from '../sites/followers';
import type { OutboxItem } from '../store/outbox';
import type { FileParts } from './attachment';
import { checkRules, checkWellFormed, refuse } from './checks';
import { deliver } from './delivery';
import { OutboxLedger } from './ledger';
import { choosePoster, isAnon, showsLabel, signerOf } from './poster';
import { Settlement, type SettlementParts } from './settlement';
import { UnlistedPosts } from './unlisted-posts';

const INTERRUPTED = 'Fiveleaf stopped while this was being sent.';
const CANCELLED_LATE = 'You stopped it after it had left, so the board may have it.';
const SET_ASIDE = 'You set it aside to edit another post.';
const SENT_WITH_LABEL =
  'This was already sent with your label, and the board may have it. Retry that post, or change the text.';

type OutboxParts = FileParts & SettlementParts;

interface Attempt {
  abort: AbortController;
  done: Promise<void>;
  answer?(answers: string[]): void;
}

/** The staff label does not count, or ticking it after a lost verdict would post the same words under both names. */
function sameAction(a: OutboxAction, b: OutboxAction): boolean {
  if (a.kind !== 'post' || b.kind !== 'post') return JSON.stringify(a) === JSON.stringify(b);
  return sameDraft(a.draft, { ...b.draft, staffLabel: a.draft.staffLabel });
}

/** Everything on its way to a board, from the click until the board's verdict. */
export class Outbox {
  readonly #parts: OutboxParts;
  readonly #ledger: OutboxLedger;
  readonly #settlement: Settlement;
  readonly #unlisted: UnlistedPosts;
  readonly #followers: Followers;
  #stopFollowing: (() => void) | undefined;
  readonly #attempts = new Map<string, Attempt>();

  constructor(parts: OutboxParts) {
    this.#parts = parts;
    this.#unlisted = new UnlistedPosts(parts);
    this.#followers = new Followers(parts.sites);
    this.#ledger = new OutboxLedger(parts.store.outbox, parts.events);
    this.#settlement = new Settlement(parts, this.#ledger);
    for (const item of this.#ledger.all()) {
      const { status } = item.entry;
      if (isUnderway(status)) this.#fail(item, INTERRUPTED, true);
      else item.isTransient = status.state === 'unsent' && status.reason === INTERRUPTED;
    }
    parts.events.listen((event) => {
      if (event.type === 'board') this.#settlement.review(event.ref);
    });
  }

  /** Follows each board on which a post of ours awaits approval, until it decides. For the window and `serve`. */
  resume(): void {
    this.#stopFollowing?.();
    const followPending = (): void =>
      this.#followers.set(
        this.list().flatMap(({ target, status }) => (status.state === 'pending' ? boardOf(target) : [])),
      );
    this.#stopFollowing = this.#parts.events.listen(({ type }) => type.startsWith('outbox') && followPending());
    followPending();
  }

  list(): OutboxEntry[] {
    return this.#ledger.visible();
  }

  post(target: Target, draft: Draft): OutboxEntry {
    return this.submit(target, { kind: 'post', draft });
  }

  /** Posts a draft that the form has let go of. */
  postFromForm(target: Target, { returnedFrom, ...draft }: Draft): OutboxEntry {
    const entry = this.submit(target, { kind: 'post', draft }, { author: this.#parts.store.identities.current.id });
    this.#dropCorrected(returnedFrom);
    return entry;
  }

  /** Unlike `post`, this never continues an entry with the same content: a dump may have one file twice. */
  postForDump(key: string, target: Target, draft: Draft, fromForm: FromForm): void {
    const action: OutboxAction = { kind: 'post', draft };
    const entry: OutboxEntry = {
      key,
      target,
      action,
      fromForm,
      identity: fromForm.author,
      status: { state: 'sending' },
    };
    this.#start({ entry, maybeDelivered: false });
  }

  setAside(target: Target, { returnedFrom, ...draft }: Draft): void {
    const fromForm = { author: this.#parts.store.identities.current.id };
    const status: OutboxStatus = { state: 'unsent', reason: SET_ASIDE };
    const entry: OutboxEntry = { key: randomUUID(), target, action: { kind: 'post', draft }, fromForm, status };
    this.#ledger.setStatus({ entry, maybeDelivered: false }, status);
    this.#dropCorrected(returnedFrom);
  }

  /** An entry that is on the list, or that the board may have. */
  find(key: string): Readonly<OutboxItem> | undefined {
    const item = this.#ledger.get(key);
    return item?.hiddenUntil === undefined || item.maybeDelivered ? item : undefined;
  }

  /** Drops an entry that is not underway. */
  dismiss(key: string): void {
    const item = this.#ledger.get(key);
    if (item) this.#settlement.dismiss(item);
  }

  submit(target: Target, action: OutboxAction, fromForm?: FromForm): OutboxEntry {
    const { site, sender } = this.#parts.sites.forPosting(target);
    const siblings = this.#ledger
      .all()
      .filter(({ entry }) => sameTarget(entry.target, target) && !entry.fromForm?.dump);
    const same = siblings.find(({ entry }) => sameAction(entry.action, action));
    // An entry that is underway or may have arrived can no longer change its signer.
    const isFixed = same && (same.maybeDelivered || this.#attempts.has(same.entry.key));
    if (isFixed && isAnon(action) && showsLabel(this.#parts.store, same.entry)) refuse(SENT_WITH_LABEL);
    // A post that the board may already have is retried without checks, even if the rules have changed.
    if (same?.maybeDelivered) return this.retry(same.entry.key);
    checkWellFormed(target, action);
    // The stored rules of a board that is not live may be stale, so the attempt checks them after a refresh.
    if (site.reach(target.board)?.state === 'live') checkRules(this.#parts.store, target, action);
    if (action.kind === 'post' && action.draft.file) sender.webHosts();
    if (same && !isFixed) same.entry = { ...same.entry, action, fromForm };
    if (same) return this.retry(same.entry.key);
    // A new attempt supersedes those that certainly failed, which is how a refused draft is corrected. One that
    // has left the form may be the only copy of its text, so it stays.
    for (const sibling of siblings.filter(({ entry }) => !entry.fromForm)) {
      const { status, action: earlier } = sibling.entry;
      const hasFailed = !sibling.maybeDelivered && (status.state === 'refused' || status.state === 'unsent');
      if (
        hasFailed &&
        sibling.hiddenUntil === undefined &&
        earlier.kind === action.kind &&
        (action.kind !== 'edit' || isEditOf(sibling.entry, action.postId))
      )
        this.#settlement.dismiss(sibling);
    }
    return this.#start({
      entry: {
        key: randomUUID(),
        target,
        action,
        fromForm,
        identity: signerOf(this.#parts.store, target, action).id,
        status: { state: 'sending' },
      },
      maybeDelivered: false,
    });
  }

  retry(key: string): OutboxEntry {
    const item = this.#item(key);
    if (item.entry.status.state === 'accepted') this.#ledger.forget(item);
    else if (!this.#attempts.has(key)) {
      // An entry that the board may have keeps its signer. Any other is signed by its author, or the current identity.
      const { target, action, fromForm } = item.entry;
      if (!item.maybeDelivered)
        item.entry = { ...item.entry, identity: fromForm?.author ?? signerOf(this.#parts.store, target, action).id };
      this.#start(item);
    }
    return item.entry;
  }

  answer(key: string, answers: string[]): void {
    const { status } = this.#item(key).entry;
    if (status.state !== 'challenge') throw new FiveleafError('conflict', 'The board is not waiting for an answer.');
    if (answers.length !== status.challenges.length) {
      throw new FiveleafError(
        'bad-input',
        `The board needs ${status.challenges.length} answers, not ${answers.length}.`,
      );
    }
    this.#attempts.get(key)?.answer?.(answers.map((answer) => answer.trim()));
  }

  async cancel(key: string): Promise<void> {
    const attempt = this.#attempts.get(key);
    attempt?.abort.abort(new Error(this.#ledger.get(key)?.maybeDelivered ? CANCELLED_LATE : 'It was cancelled.'));
    await attempt?.done;
    const item = this.#ledger.get(key);
    if (item && !(attempt && (item.maybeDelivered || item.entry.fromForm))) this.#settlement.dismiss(item);
  }

  /** For a moderation that the board has taken in a batch, and so with no entry here. */
  noteAccepted(board: Target, action: Exclude<OutboxAction, { kind: 'post' }>): void {
    this.#settlement.noteAccepted(board, action);
  }

  async stop(): Promise<void> {
    this.#settlement.stop();
    this.#unlisted.stop();
    const attempts = [...this.#attempts.values()];
    for (const { abort } of attempts) abort.abort(new Error(INTERRUPTED));
    await Promise.all(attempts.map(({ done }) => done));
  }

  /** Drops the failed entry that a newer one has corrected, unless the board may have it. */
  #dropCorrected(key: string | undefined): void {
    const item = key === undefined ? undefined : this.find(key);
    const state = item?.entry.status.state;
    if (item && (state === 'refused' || state === 'unsent')) this.#settlement.dismiss(item);
  }

  /** Gives a post that says whether to show a staff label its signer, which depends on the board as just read. */
  #settlePoster(item: OutboxItem): void {
    const { store, events } = this.#parts;
    const { target, action, fromForm } = item.entry;
    if (action.kind !== 'post' || action.draft.staffLabel === undefined) return;
    const known = store.identities.all().length;
    const author = fromForm ? store.identities.get(fromForm.author) : store.identities.current;
    item.entry = { ...item.entry, identity: choosePoster(store, target, action.draft, author).id };
    if (store.identities.all().length > known) events.emit({ type: 'boards' });
  }

  #item(key: string): OutboxItem {
    const item = this.#ledger.get(key);
    if (!item) throw new FiveleafError('not-found', 'That post is no longer in the outbox.');
    return item;
  }

  #start(item: OutboxItem): OutboxEntry {
    const { key, status, action } = item.entry;
    // Two edits on their way could arrive in either order.
    if (
      action.kind === 'edit' &&
      this.list().some((other) => isEditOf(other, action.postId) && isUnderway(other.status))
    )
      refuse('Another edit of this post is still being sent. Wait for it, or cancel it.');
    this.#ledger.setStatus(item, { state: 'sending' });
    const abort = new AbortController();
    const done = this.#attempt(item, status, abort.signal).catch((error: unknown) =>
      this.#parts.log(describeForLog(error)),
    );
    this.#attempts.set(key, { abort, done: done.finally(() => this.#attempts.delete(key)) });
    return item.entry;
  }

  async #attempt(item: OutboxItem, before: OutboxStatus, signal: AbortSignal): Promise<void> {
    const { store, sites } = this.#parts;
    const { target, action } = item.entry;
    const { site, sender } = sites.forPosting(target);
    const unfollow = site.follow(boardOf(target));
    try {
      if (!item.maybeDelivered) {
        if (site.reach(target.board)?.state !== 'live') await orAbort(site.refresh(boardOf(target)), signal);
        // Check the rules before waiting to reach the board, since a read-only board can never be reached.
        checkRules(store, target, action);
        this.#settlePoster(item);
      }
      const { identity } = item.entry;
      const verdict = await deliver({
        ...this.#parts,
        ledger: this.#ledger,
        site,
        sender,
        item,
        wasQueued: item.maybeDelivered && (before.state === 'pending' || before.state === 'refused'),
        signal,
        author: (identity === undefined ? signerOf(store, target, action) : store.identities.get(identity)).privateKey,
        record: (change) => this.#ledger.save(item, change),
        ask: (challenges) => this.#ask(item, challenges, signal),
      });
      // A post that is found still in the queue comes without the reason that the board gave at first.
      const heldFor = before.state === 'pending' ? before.reason : undefined;
      if (verdict.outcome === 'accepted')
        this.#settlement.accept(item, { ...verdict, reason: verdict.reason ?? heldFor });
      else if (verdict.outcome === 'refused')
        this.#ledger.setStatus(item, { state: 'refused', reason: verdict.reason });
      else this.#fail(item, verdict.reason, true);
    } catch (error) {
      const { code } = toProblem(error);
      if (!signal.aborted && code === 'internal') this.#parts.log(describeForLog(error));
      this.#fail(item, messageOf(signal.aborted ? signal.reason : error), !signal.aborted && code === 'unreachable');
    } finally {
      unfollow();
    }
    this.#settlement.review(target);
  }

  async #ask(item: OutboxItem, challenges: Challenge[], signal: AbortSignal): Promise<string[]> {
    const { promise, resolve } = Promise.withResolvers<string[]>();
    const attempt = this.#attempts.get(item.entry.key);
    if (attempt) attempt.answer = resolve;
    this.#ledger.setStatus(item, { state: 'challenge', challenges });
    const answers = await orAbort(promise, signal);
    this.#ledger.setStatus(item, { state: 'sending' });
    return answers;
  }

  #fail(item: OutboxItem, reason: string, isTransient: boolean): void {
    item.isTransient = isTransient;
    this.#ledger.setStatus(item, { state: item.maybeDelivered ? 'unconfirmed' : 'unsent', reason });
  }
}
