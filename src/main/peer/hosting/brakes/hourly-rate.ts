const HOUR_MS = 3_600_000;

/** Counts what has happened in the last hour, by a clock that never jumps. */
export class HourlyRate {
  readonly #times: number[] = [];

  add(): void {
    this.#forgetOld();
    this.#times.push(performance.now());
  }

  /** How many minutes pass until one more is within the limit: 0 if it is now. */
  waitMinutes(limit: number | undefined): number {
    this.#forgetOld();
    const blocking = limit === undefined ? undefined : this.#times[this.#times.length - limit];
    return blocking === undefined ? 0 : Math.ceil((blocking + HOUR_MS - performance.now()) / 60_000);
  }

  #forgetOld(): void {
    const oldest = performance.now() - HOUR_MS;
    while ((this.#times[0] ?? Infinity) <= oldest) this.#times.shift();
  }
}
