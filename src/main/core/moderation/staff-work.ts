import type { ApiEvent } from '#shared/api/events';
import type { Params, Result } from '#shared/api/methods';
import { FiveleafError } from '#shared/model/errors';
import type { Choice, Outcome, Page, PostFilter, Selection, StaffPost, StaffSummary } from '#shared/model/moderation';
import { isUnderway, type OutboxAction } from '#shared/model/outbox';
import { boardOf, type BoardRef } from '#shared/model/refs';
import { nowInSeconds } from '#common/async/deadlines';
import type { Emitter } from '#common/async/emitter';
import type { HostCallParams, HostCallResult, HostCalls } from '#common/host-calls';
import type { Verdict } from '#common/submission';
import { checkWellFormed } from '../posting/checks';
import type { Outbox } from '../posting/outbox';
import {
  listPublished,
  needsFiveleafHost,
  offerPost,
  readQueue,
  selectPublished,
  type PublishedParts,
} from './published-posts';

/** pkc-js drops a request of over 80 KB. A moderation takes about 700 bytes beside its reason. */
const BATCH = { most: 50, bytes: 60_000, bytesEach: 800 };

type Action = Extract<OutboxAction, { kind: 'moderate' }>;
type Step = Selection['steps'][number];

export interface StaffParts extends PublishedParts {
  outbox: Outbox;
  events: Emitter<ApiEvent>;
}

/** What a board's staff do beyond one moderation: through the board's host if that is a Fiveleaf, or else by reading it. */
export class StaffWork {
  readonly #parts: StaffParts;
  readonly #jobs = new Map<string, AbortController>();

  constructor(parts: StaffParts) {
    this.#parts = parts;
  }

  /** For what only a Fiveleaf host can do. `what` begins the sentence that says so. */
  async askHost<M extends keyof HostCalls>(
    ref: BoardRef,
    what: string,
    method: M,
    params: HostCallParams<M>,
  ): Promise<HostCallResult<M>> {
    if (!(await this.#takesCalls(ref))) throw needsFiveleafHost(what);
    return this.#call(ref, method, params);
  }

  async summary(ref: BoardRef): Promise<StaffSummary> {
    if (await this.#takesCalls(ref)) return this.#call(ref, 'summary', {});
    return { queued: (await readQueue(this.#parts, ref)).length, reported: 0, nicknames: {} };
  }

  async posts(ref: BoardRef, filter: PostFilter, before?: number): Promise<Page<StaffPost>> {
    if (!(await this.#takesCalls(ref))) return listPublished(this.#parts, ref, filter, before);
    const { items, next } = await this.#call(ref, 'posts', { filter, before });
    return { items: items.map((item) => ({ ...item, post: offerPost(this.#parts.media, item.post) })), next };
  }

  async select(ref: BoardRef, { moderation, posts, filter, allByPoster }: Choice): Promise<Selection> {
    const choice = { moderation, posts, filter, allByPoster };
    return (await this.#takesCalls(ref))
      ? this.#call(ref, 'select', choice)
      : selectPublished(this.#parts, ref, choice);
  }

  async apply(params: Params<'mod.apply'>): Promise<Result<'mod.apply'>> {
    const { job, reason, days } = params;
    const ref = boardOf(params);
    checkWellFormed(ref, { kind: 'moderate', postId: '', moderation: params.moderation, reason });
    if (this.#jobs.has(job)) throw new FiveleafError('conflict', 'That action is under way already.');
    const cancelling = new AbortController();
    this.#jobs.set(job, cancelling);
    try {
      const { steps, ...counts } = await this.select(ref, params);
      const actionOf = ({ id: postId, moderation }: Step): Action => ({
        kind: 'moderate',
        postId,
        moderation,
        reason,
        days,
      });
      const isBulk = await this.#takesCalls(ref);
      const fitting = Math.floor(
        BATCH.bytes / (BATCH.bytesEach + Buffer.byteLength(JSON.stringify(JSON.stringify(reason ?? '')))),
      );
      const size = isBulk ? Math.min(BATCH.most, fitting) : 1;
      const outcome: Outcome = { done: [], failures: [] };
      for (let start = 0; start < steps.length && !cancelling.signal.aborted; start += size) {
        this.#parts.events.emit({ type: 'mod-progress', job, done: start, total: steps.length });
        const batch = steps.slice(start, start + size);
        const verdicts = await (isBulk
          ? this.#sendBatch(ref, batch, actionOf)
          : this.#sendOne(ref, actionOf(batch[0] as Step)));
        for (const [index, { id, number, moderation }] of batch.entries()) {
          const verdict = verdicts[index];
          // Someone else may have purged the post first.
          const isMoot = verdict?.outcome === 'refused' && verdict.cause === 'missing' && moderation === 'purge';
          if (!verdict || verdict.outcome === 'accepted' || isMoot) outcome.done.push(id);
          else outcome.failures.push({ id, number, reason: verdict.reason });
        }
        // A board that has gone silent would take half a minute over each of the others.
        const silence = verdicts.find(({ outcome }) => outcome === 'silent');
        if (silence?.outcome === 'silent')
          throw new FiveleafError(
            'unreachable',
            `${silence.reason} Done before that: ${outcome.done.length} of ${steps.length}.`,
          );
      }
      await this.#catchUp(ref, isBulk && outcome.done.length > 0);
      return { ...counts, ...outcome };
    } finally {
      this.#jobs.delete(job);
    }
  }

  cancel(job: string): void {
    this.#jobs.get(job)?.abort();
  }

  async #takesCalls(ref: BoardRef): Promise<boolean> {
    const { site } = this.#parts.sites.forPosting(ref);
    const stored = (): boolean => this.#parts.store.boards.get(ref)?.details?.hostCalls === true;
    if (site.reach(ref.board)?.state !== 'live' || !stored()) await site.refresh(boardOf(ref));
    return stored();
  }

  async #call<M extends keyof HostCalls>(
    ref: BoardRef,
    method: M,
    params: HostCallParams<M>,
  ): Promise<HostCallResult<M>> {
    const { store, sites } = this.#parts;
    const { site, sender } = sites.forPosting(ref);
    const caller =
      method === 'report' ? store.identities.current : store.identities.onStaff(store.boards.get(ref)?.details?.staff);
    const unfollow = site.follow(boardOf(ref));
    try {
      return await sender.callHost(ref.board, caller.privateKey, method, params);
    } finally {
      unfollow();
    }
  }

  async #sendBatch(ref: BoardRef, batch: readonly Step[], actionOf: (step: Step) => Action): Promise<Verdict[]> {
    const boardName = this.#parts.store.boards.get(ref)?.details?.name;
    const send = (steps: readonly Step[], later: number): Promise<Verdict[]> => {
      const dated = (step: Step): number => Math.max(nowInSeconds(), step.timestamp) + later;
      return this.#call(ref, 'moderate', {
        submissions: steps.map((step) => ({ ...actionOf(step), boardName, timestamp: dated(step) })),
      });
    };
    try {
      const verdicts = await send(batch, 0);
      // "Remove, restore, remove" within one second signs the same bytes twice, so a duplicate is dated later.
      const isDuplicate = (verdict: Verdict): boolean => verdict.outcome === 'refused' && verdict.cause === 'duplicate';
      for (let later = 1; later <= 5 && verdicts.some(isDuplicate); later++) {
        const indexes = verdicts.flatMap((verdict, index) => (isDuplicate(verdict) ? index : []));
        const again = await send(
          batch.filter((_, index) => indexes.includes(index)),
          later,
        );
        for (const [at, verdict] of again.entries()) verdicts[indexes[at] ?? 0] = verdict;
      }
      for (const [index, step] of batch.entries())
        if (verdicts[index]?.outcome === 'accepted') this.#parts.outbox.noteAccepted(ref, actionOf(step));
      return verdicts;
    } catch (error) {
      if (!(error instanceof FiveleafError) || error.code !== 'unreachable') throw error;
      return batch.map(() => ({ outcome: 'silent', reason: error.message }));
    }
  }

  /** Through the outbox, which asks the user if the board challenges its moderators. */
  async #sendOne(ref: BoardRef, action: Action): Promise<Verdict[]> {
    const { outbox, events } = this.#parts;
    const { key } = outbox.submit(ref, action);
    const { promise, resolve } = Promise.withResolvers<Verdict>();
    const stop = events.listen((event) => {
      if (event.type === 'outbox-dropped' && event.key === key)
        resolve({ outcome: 'silent', reason: 'It was cancelled.' });
      if (event.type !== 'outbox' || event.entry.key !== key || isUnderway(event.entry.status)) return;
      const { status } = event.entry;
      if (status.state === 'refused' || status.state === 'unsent')
        resolve({ outcome: 'refused', reason: status.reason });
      else
        resolve(
          status.state === 'unconfirmed'
            ? { outcome: 'silent', reason: status.reason }
            : { outcome: 'accepted', pending: false },
        );
    });
    const verdict = await promise.finally(stop);
    if (verdict.outcome === 'refused') await outbox.cancel(key);
    return [verdict];
  }

  /** The moderations stand even if this fails. Reading the board also takes purged posts out of this node's cache. */
  async #catchUp(ref: BoardRef, hasSent: boolean): Promise<void> {
    if (hasSent) await this.#call(ref, 'settle', {}).catch(() => null);
    await this.#parts.sites
      .of(ref)
      .refresh(ref)
      .catch(() => undefined);
  }
}
