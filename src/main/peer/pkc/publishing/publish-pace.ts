const LONGEST_LULL_MS = 500;
/**
 * Under a steady stream of posts, a board waits this many times the last round's duration before it publishes again.
 */
const REST_RATIO = 4;

/**
 * Decides when a board with news publishes. Building a record blocks everything else, for seconds on a large board,
 * so a burst of posts should share one. A small board, and any board in a lull, publishes at once.
 */
export class PublishPace {
  #beganAt: number | undefined;
  #costMs = 0;
  #acceptedAt = -Infinity;

  noteAcceptance(now: number): void {
    this.#acceptedAt = now;
  }

  /** `idleSince` is when the last round of publishing ended. Returning true records `now` as the next round's start. */
  isDue(idleSince: number, now: number): boolean {
    if (this.#beganAt !== undefined) this.#costMs = idleSince - this.#beganAt;
    // The absolute value keeps a clock that was set back from holding the board up.
    const since = (time: number): number => Math.abs(now - time);
    const due =
      since(this.#acceptedAt) >= Math.min(this.#costMs, LONGEST_LULL_MS) ||
      since(idleSince) >= this.#costMs * REST_RATIO;
    this.#beganAt = due ? now : undefined;
    return due;
  }
}
