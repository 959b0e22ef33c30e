import { randomUUID } from 'node:crypto';
import type { ApiEvent } from '#shared/api/events';
import { sameDraft, type Draft } from '#shared/model/draft';
import { FiveleafError, messageOf, toProblem } from '#shared/model/errors';
import {
  isUnderway,
  type Challenge,
  type OutboxAction,
  type OutboxEntry,
  type OutboxStatus,
} from '#shared/model/outbox';
import { boardOf, sameBoard, sameTarget, type BoardRef, type Target } from '#shared/model/refs';
import { orAbort } from '../process/deadlines';
import type { Emitter } from '../process/emitter';
import { describeForLog, type Log } from '../process/log';
import type { Acceptance, Publisher } from '../sites/publisher';
import type { Site, Sites } from '../sites/site';
import type { OutboxItem } from '../store/outbox';
import { deliver, findListedCopy } from './delivery';
import { recordAcceptance, type OutcomeParts } from './outcome';
import { checkPostable, fileHolderOf, type SubmissionParts } from './submission';

const INTERRUPTED = 'Fiveleaf stopped while this was being sent.';
const CANCELLED = 'You stopped it after it had left, so the board may have it.';

export interface OutboxParts extends SubmissionParts, OutcomeParts {
  sites: Sites;
  events: Emitter<ApiEvent>;
  log: Log;
}

interface Attempt {
  abort: AbortController;
  done: Promise<void>;
  answer?(answers: string[]): void;
}

function sameAction(a: OutboxAction, b: OutboxAction): boolean {
  return a.kind === 'post' && b.kind === 'post' ? sameDraft(a.draft, b.draft) : JSON.stringify(a) === JSON.stringify(b);
}

/** Everything on its way to a board, from the click until the board's verdict. */
export class Outbox {
  readonly #parts: OutboxParts;
  readonly #items = new Map<string, OutboxItem>();
  readonly #attempts = new Map<string, Attempt>();

  constructor(parts: OutboxParts) {
    this.#parts = parts;
    for (const item of parts.store.outbox.all()) {
      this.#items.set(item.entry.key, item);
      if (isUnderway(item.entry.status)) this.#fail(item, INTERRUPTED);
    }
    parts.events.listen((event) => {
      if (event.type === 'board') this.#settleListed(event.ref);
    });
  }

  list(): OutboxEntry[] {
    return [...this.#items.values()].map(({ entry }) => entry);
  }

  post(target: Target, draft: Draft): OutboxEntry {
    this.#route(target);
    checkPostable(this.#parts.store, target, draft);
    return this.submit(target, { kind: 'post', draft });
  }

  submit(target: Target, action: OutboxAction): OutboxEntry {
    this.#route(target);
    const siblings = [...this.#items.values()].filter(({ entry }) => sameTarget(entry.target, target));
    const same = siblings.find(({ entry }) => sameAction(entry.action, action));
    if (same) return this.retry(same.entry.key);
    // A new attempt supersedes those that certainly failed, which is how a refused draft is corrected.
    for (const sibling of siblings) {
      const { status, action: earlier } = sibling.entry;
      if (earlier.kind === action.kind && (status.state === 'refused' || status.state === 'unsent'))
        this.#drop(sibling);
    }
    const entry: OutboxEntry = { key: randomUUID(), target, action, status: { state: 'sending' } };
    return this.#start({ entry, maybeDelivered: false });
  }

  retry(key: string): OutboxEntry {
    const item = this.#item(key);
    return this.#attempts.has(key) || item.entry.status.state === 'pending' ? item.entry : this.#start(item);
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
    const item = this.#items.get(key);
    const attempt = this.#attempts.get(key);
    attempt?.abort.abort(new Error(CANCELLED));
    await attempt?.done;
    if (item && this.#items.has(key) && !(attempt && item.maybeDelivered)) this.#drop(item);
  }

  async stop(): Promise<void> {
    const attempts = [...this.#attempts.values()];
    for (const { abort } of attempts) abort.abort(new Error(INTERRUPTED));
    await Promise.all(attempts.map(({ done }) => done));
  }

  #route(target: Target): { site: Site; publisher: Publisher } {
    const site = this.#parts.sites.of(target);
    if (!site.publisher) throw new FiveleafError('unsupported', 'This site can only be read.');
    return { site, publisher: site.publisher };
  }

  #item(key: string): OutboxItem {
    const item = this.#items.get(key);
    if (!item) throw new FiveleafError('not-found', 'That post is no longer in the outbox.');
    return item;
  }

  #start(item: OutboxItem): OutboxEntry {
    const { key } = item.entry;
    this.#setStatus(item, { state: 'sending' });
    this.#items.set(key, item);
    const abort = new AbortController();
    const done = this.#attempt(item, abort.signal).catch((error: unknown) => this.#parts.log(describeForLog(error)));
    this.#attempts.set(key, { abort, done: done.finally(() => this.#attempts.delete(key)) });
    return item.entry;
  }

  async #attempt(item: OutboxItem, signal: AbortSignal): Promise<void> {
    const { store } = this.#parts;
    const { target, action } = item.entry;
    const { site, publisher } = this.#route(target);
    const own = action.kind === 'delete' ? store.identities.ownPost(target, action.postId) : undefined;
    const unfollow = site.follow(boardOf(target));
    try {
      const verdict = await deliver({
        ...this.#parts,
        site,
        publisher,
        item,
        signal,
        author: (own?.author ?? store.identities.current).privateKey,
        record: (change) => store.outbox.save(Object.assign(item, change)),
        ask: (challenges) => this.#ask(item, challenges, signal),
      });
      if (verdict.outcome === 'accepted') this.#accept(item, verdict);
      else if (verdict.outcome === 'refused') this.#setStatus(item, { state: 'refused', reason: verdict.reason });
      else this.#fail(item, verdict.reason);
    } catch (error) {
      if (!signal.aborted && toProblem(error).code === 'internal') this.#parts.log(describeForLog(error));
      this.#fail(item, messageOf(signal.aborted ? signal.reason : error));
    } finally {
      unfollow();
    }
    this.#settleListed(target);
  }

  async #ask(item: OutboxItem, challenges: Challenge[], signal: AbortSignal): Promise<string[]> {
    const { promise, resolve } = Promise.withResolvers<string[]>();
    const attempt = this.#attempts.get(item.entry.key);
    if (attempt) attempt.answer = resolve;
    this.#setStatus(item, { state: 'challenge', challenges });
    const answers = await orAbort(promise, signal);
    this.#setStatus(item, { state: 'sending' });
    return answers;
  }

  #settleListed(board: BoardRef): void {
    for (const item of this.#items.values()) {
      if (!sameBoard(item.entry.target, board) || isUnderway(item.entry.status)) continue;
      const listed = findListedCopy(this.#parts.store, item);
      if (listed) this.#accept(item, listed);
    }
  }

  #accept(item: OutboxItem, acceptance: Acceptance): void {
    const { store, events } = this.#parts;
    const { publisher } = this.#route(item.entry.target);
    store.db.durably(() => {
      item.entry = { ...item.entry, status: recordAcceptance(this.#parts, publisher, item.entry, acceptance) };
      if (item.entry.status.state === 'pending') store.outbox.save(item);
      else store.outbox.remove(item.entry.key);
    });
    if (item.entry.status.state !== 'pending') this.#items.delete(item.entry.key);
    events.emit({ type: 'outbox', entry: item.entry });
  }

  #fail(item: OutboxItem, reason: string): void {
    this.#setStatus(item, { state: item.maybeDelivered ? 'unconfirmed' : 'unsent', reason });
  }

  #setStatus(item: OutboxItem, status: OutboxStatus): void {
    item.entry = { ...item.entry, status };
    this.#parts.store.outbox.save(item);
    this.#parts.events.emit({ type: 'outbox', entry: item.entry });
  }

  #drop({ entry, submission, maybeDelivered }: OutboxItem): void {
    this.#parts.store.outbox.remove(entry.key);
    this.#items.delete(entry.key);
    this.#parts.events.emit({ type: 'outbox-dropped', key: entry.key });
    const holder = fileHolderOf(entry);
    if (!holder || !submission || maybeDelivered) return;
    this.#route(entry.target)
      .publisher.unshareFile(holder)
      .catch((error: unknown) => this.#parts.log(describeForLog(error)));
  }
}
