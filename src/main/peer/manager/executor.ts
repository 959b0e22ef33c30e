import { setImmediate } from 'node:timers/promises';
import { messageOf } from '#shared/model/errors';
import type { ManagerAction } from '#shared/model/manager';
import { backoffMs } from './backoff';
import type { ThreadFacts } from './facts';
import { withActionsDone } from './planner';

/** The board is looked at again after this many, so that no purge rests on old news. */
const BATCH = 25;
const LONGEST_RETRY_MS = 5 * 60_000;
/** How long an accepted action is believed over a record that does not show it. */
const UNPUBLISHED_MS = 2 * 60_000;

export interface ExecutorParts {
  /** Resolves once the board has accepted the action. */
  publish(action: ManagerAction): Promise<void>;
  record(action: ManagerAction, failure?: string): void;
  /** Any steady clock, in milliseconds. */
  now(): number;
}

const keyOf = ({ kind, postId }: ManagerAction): string => `${kind} ${postId}`;

/** Carries plans out. An action counts only once the board has accepted it; any other is tried again, ever later. */
export class Executor {
  readonly #parts: ExecutorParts;
  #retries = new Map<string, { failures: number; notBefore: number }>();
  #unpublished: { action: ManagerAction; until: number }[] = [];

  constructor(parts: ExecutorParts) {
    this.#parts = parts;
  }

  /** For a board whose record lags: the threads with what it has accepted but not yet published. */
  catchUp(threads: readonly ThreadFacts[]): ThreadFacts[] {
    const unarchived = new Set(threads.flatMap(({ id, archived }) => (archived ? [] : [id])));
    const present = new Set(threads.flatMap(({ id, purgeable }) => [id, ...purgeable.map((post) => post.id)]));
    this.#unpublished = this.#unpublished.filter(
      ({ action, until }) =>
        until > this.#parts.now() && (action.kind === 'archive' ? unarchived : present).has(action.postId),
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
    await Promise.all(batch.map((action) => this.#attempt(action)));
    // In process, a batch may never have waited for anything, and posters need their turn.
    await setImmediate();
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
    const { publish, record, now } = this.#parts;
    const key = keyOf(action);
    try {
      await publish(action);
    } catch (error) {
      const failures = (this.#retries.get(key)?.failures ?? 0) + 1;
      this.#retries.set(key, { failures, notBefore: now() + backoffMs(failures, LONGEST_RETRY_MS) });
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
