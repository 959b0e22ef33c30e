import { uptime } from 'node:os';

const SMALLEST_JUMP_SECONDS = 60;

/** Notices when the wall clock is set, by comparing it with the time since boot, which counts sleep too. */
export class ClockWatch {
  readonly #offset: () => number;
  #last: number;

  constructor(offset: () => number = () => Date.now() / 1000 - uptime()) {
    this.#offset = offset;
    this.#last = offset();
  }

  /** By how many seconds the wall clock has jumped since the last call. Small drift counts as 0. */
  takeJump(): number {
    const jump = this.#offset() - this.#last;
    this.#last += jump;
    return Math.abs(jump) < SMALLEST_JUMP_SECONDS ? 0 : Math.round(jump);
  }
}
