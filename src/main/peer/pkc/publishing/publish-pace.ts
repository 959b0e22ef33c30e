/** Changes that are closer together than this, or this close to the last record, are a burst. */
const LULL_MS = 100;
/** A burst shares a record until there is a lull, or for this long. */
const LONGEST_WAIT_MS = 1_000;
/** Each record must be dated a second later than the last. A board may get this many records ahead of that rate. */
const MOST_RECORDS_AHEAD = 30;

/** Decides when a board with news publishes. Times are those of any steady clock, in milliseconds. */
export class PublishPace {
  #firstChangeAt: number | undefined;
  #lastChangeAt = -Infinity;
  #endedAt = -Infinity;
  /** When the records so far would have been out, at one each second. */
  #bookedUntil = -Infinity;

  noteChange(now: number): void {
    this.#firstChangeAt ??= now;
    this.#lastChangeAt = now;
  }

  noteBegin(now: number): void {
    this.#firstChangeAt = undefined;
    this.#bookedUntil = Math.max(this.#bookedUntil, now) + 1_000;
  }

  noteEnd(now: number): void {
    this.#endedAt = now;
  }

  /** How long to wait before the next round. A lone change does not wait. */
  waitMs(now: number): number {
    const isLone = (this.#firstChangeAt ?? now) - this.#endedAt >= LULL_MS;
    const dueAt = isLone ? now : Math.min(this.#lastChangeAt + LULL_MS, this.#endedAt + LONGEST_WAIT_MS);
    return Math.max(0, dueAt - now, this.#bookedUntil - MOST_RECORDS_AHEAD * 1_000 - now);
  }
}
