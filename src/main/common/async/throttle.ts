/** Runs some work a moment after it is asked for, once for all who asked in that moment. */
export class Throttle {
  readonly #milliseconds: number;
  readonly #work: () => void;
  #timer: NodeJS.Timeout | undefined;
  #closed = false;

  constructor(milliseconds: number, work: () => void) {
    this.#milliseconds = milliseconds;
    this.#work = work;
  }

  ask(): void {
    if (!this.#closed) this.#timer ??= setTimeout(() => this.flush(), this.#milliseconds).unref();
  }

  /** Does now what has been asked for. */
  flush(): void {
    if (!this.#timer) return;
    clearTimeout(this.#timer);
    this.#timer = undefined;
    this.#work();
  }

  close(): void {
    this.#closed = true;
    clearTimeout(this.#timer);
    this.#timer = undefined;
  }
}
