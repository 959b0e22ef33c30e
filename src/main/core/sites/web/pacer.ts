import { backoffMs } from '#shared/backoff';
import { FiveleafError } from '#shared/model/errors';

const LONGEST_PAUSE_MS = 600_000;
/** During a pause longer than this, requests fail instead of waiting. */
const BEARABLE_MS = 30_000;

interface Waiter {
  /** The request's priority, lowest first. It may change while the request waits. */
  rank(): number;
  resolve(): void;
  reject(error: Error): void;
}

/** Lets the requests to one host start no closer together than its interval, and slower when the host asks for that. */
export class Pacer {
  readonly #host: string;
  readonly #waiting: Waiter[] = [];
  #intervalMs: number;
  /** When the next request may start, by the monotonic clock. */
  #nextAt: number;
  #refusals = 0;
  #timer: NodeJS.Timeout | undefined;

  constructor(host: string, intervalMs: number, sinceLastMs: number) {
    this.#host = host;
    this.#intervalMs = intervalMs;
    this.#nextAt = performance.now() + intervalMs - sinceLastMs;
  }

  /** Resolves when the request may start. */
  turn(rank: () => number): Promise<void> {
    return new Promise((resolve, reject) => {
      this.#waiting.push({ rank, resolve, reject });
      this.#release();
    });
  }

  /** A pause that the host has asked for is not shortened. */
  setInterval(intervalMs: number): void {
    if (this.#refusals === 0) this.#nextAt += intervalMs - this.#intervalMs;
    this.#intervalMs = intervalMs;
    this.#release();
  }

  /** Pauses after the host has answered 429 or 503, perhaps with a Retry-After. Returns the pause. */
  backOff(firstPauseMs: number, retryAfterMs: number = 0): number {
    const pause = Math.min(
      Math.max(retryAfterMs, backoffMs(++this.#refusals, { firstMs: firstPauseMs })),
      LONGEST_PAUSE_MS,
    );
    this.#nextAt = Math.max(this.#nextAt, performance.now() + pause);
    this.#release();
    return pause;
  }

  get isPausedForLong(): boolean {
    return this.#nextAt - performance.now() > BEARABLE_MS;
  }

  noteAnswer(): void {
    this.#refusals = 0;
  }

  failAll(error: Error): void {
    clearTimeout(this.#timer);
    for (const { reject } of this.#waiting.splice(0)) reject(error);
  }

  #release(): void {
    clearTimeout(this.#timer);
    const wait = this.#nextAt - performance.now();
    if (this.isPausedForLong)
      return this.failAll(
        new FiveleafError(
          'unreachable',
          `${this.#host} is busy. It is asked again in ${Math.ceil(wait / 1000)} seconds.`,
        ),
      );
    if (this.#waiting.length === 0) return;
    if (wait > 0) return void (this.#timer = setTimeout(() => this.#release(), wait));
    const ranks = this.#waiting.map(({ rank }) => rank());
    const [first] = this.#waiting.splice(ranks.indexOf(ranks.reduce((a, b) => Math.min(a, b))), 1);
    this.#nextAt = performance.now() + this.#intervalMs;
    first?.resolve();
    this.#release();
  }
}
