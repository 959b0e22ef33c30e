import { setImmediate } from 'node:timers/promises';
import { backoffMs } from '#shared/backoff';
import { messageOf } from '#shared/model/errors';
import type { ManagerAction } from '#shared/model/manager';
import type { ThreadFacts } from './facts';
import { withActionsDone } from './planner';

/** The board is read again after this many actions, so that no purge rests on stale data. */
const BATCH = 25;
const RETRIES = { firstMs: 1_000, longestMs: 5 * 60_000 };
/** How long an accepted action counts as done while the board's record does not show it yet. */
const UNPUBLISHED_MS = 2 * 60_000;

export interface ExecutorParts {
  /** Resolves once the board has accepted the action. */
  send(action: ManagerAction): Promise<void>;
  record(action: ManagerAction, failure?: string): void;
  /** Any steady clock, in milliseconds. */
  now(): number;
}

const keyOf = ({ kind, postId }: ManagerAction): string => `${kind} ${postId}`;

/** Carries plans out. An action counts only once the board has accepted it; a failed one is retried with backoff. */
export class Executor {
  readonly #parts: ExecutorParts;
  #retries = new Map<string, { failures: number; notBefore: number }>();
  #unpublished: { action: ManagerAction; until: number }[] = [];

  constructor(parts: ExecutorParts) {
    this.#parts = parts;
  }

  /** Applies to the threads the actions that the board has accepted but not yet published. */
  catchUp(threads: readonly ThreadFacts[]): ThreadFacts[] {
    const unarchived = new Set(threads.flatMap(({ id, archived }) => (archived ? [] : [id])));
    const archived = new Set(threads.flatMap(({ id }) => (unarchived.has(id) ? [] : [id])));
    const present = new Set(threads.flatMap(({ id, purgeable }) => [id, ...purgeable.map((post) => post.id)]));
    this.#unpublished = this.#unpublished.filter(
      ({ action, until }) =>
        until > this.#parts.now() &&
        { archive: unarchived, unarchive: archived, purge: present }[action.kind].has(action.postId),
    );
    return withActionsDone(
      threads,
      this.#unpublished.map(({ action }) => action),
    );
  }

  /** Runs one batch of the plan, and returns how many actions it tried. */
  async run(plan: readonly ManagerAction[]): Promise<number> {
    const planned = new Set(plan.map(keyOf));
    this.#retries = new Map([...this.#retries].filter(([key]) => planned.has(key)));
    const due = plan.filter((action) => (this.#retries.get(keyOf(action))?.notBefore ?? 0) <= this.#parts.now());
    const batch = due.slice(0, BATCH);
    const attempts: Promise<void>[] = [];
    for (const action of batch) {
      attempts.push(this.#attempt(action));
      // On a hosted board an action never yields to the event loop, so a batch would hold up readers and posters.
      await setImmediate();
    }
    await Promise.all(attempts);
    return batch.length;
  }

  /** How long until a failed action is due again. */
  nextRetryMs(): number {
    return [...this.#retries.values()].reduce(
      (soonest, { notBefore }) => Math.min(soonest, notBefore - this.#parts.now()),
      Infinity,
    );
  }

  async #attempt(action: ManagerAction): Promise<void> {
    const { send, record, now } = this.#parts;
    const key = keyOf(action);
    try {
      await send(action);
    } catch (error) {
      const failures = (this.#retries.get(key)?.failures ?? 0) + 1;
      this.#retries.set(key, { failures, notBefore: now() + backoffMs(failures, RETRIES) });
      return record(action, messageOf(error));
    }
    this.#retries.delete(key);
    this.#unpublished = [
      ...this.#unpublished.filter(({ until }) => until > now()),
      { action, until: now() + UNPUBLISHED_MS },
    ];
    record(action);
  }
}
