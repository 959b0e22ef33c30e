import { setTimeout as sleep } from 'node:timers/promises';
import { LIMITS } from '#shared/model/limits';
import { describePkcError } from '../problems';

/** A repair verifies every post, so a passing fault does not set one off. */
const FAILURES_BEFORE_REPAIR = 3;
const PAUSE_MS = 1_000;

export interface WatchParts {
  /** Looks for a cause in what the board has stored, and removes it. */
  repair(): Promise<void>;
  /** Called with the cause whenever a round fails for good or takes too long, and with nothing when that is over. */
  report(cause: string | undefined): void;
}

/** Notices when a board's rounds of publishing keep failing or never end, and has it repaired. */
export class PublishWatch {
  readonly #parts: WatchParts;
  #failures = 0;
  #lastCause: string | undefined;
  #isReported = false;
  /** A timer that runs from the start of the first round that has not succeeded. */
  #overdue: NodeJS.Timeout | undefined;

  constructor(parts: WatchParts) {
    this.#parts = parts;
  }

  async run(round: () => Promise<void>): Promise<void> {
    this.#overdue ??= setTimeout(
      () => this.#report(this.#lastCause ?? `its next record has taken over ${LIMITS.pagesSeconds} seconds so far`),
      LIMITS.pagesSeconds * 1000,
    ).unref();
    try {
      await round();
    } catch (error) {
      await this.#onFailure(error);
      throw error;
    }
    this.stop();
    [this.#failures, this.#lastCause] = [0, undefined];
    if (this.#isReported) this.#report(undefined);
  }

  stop(): void {
    clearTimeout(this.#overdue);
    this.#overdue = undefined;
  }

  async #onFailure(error: unknown): Promise<void> {
    this.#lastCause = describePkcError(error).replace(/\.$/, '');
    this.#failures++;
    if (this.#failures === FAILURES_BEFORE_REPAIR) await this.#parts.repair();
    if (this.#failures <= FAILURES_BEFORE_REPAIR) return;
    this.#report(this.#lastCause);
    await sleep(PAUSE_MS);
  }

  #report(cause: string | undefined): void {
    this.#isReported = cause !== undefined;
    this.#parts.report(cause);
  }
}
