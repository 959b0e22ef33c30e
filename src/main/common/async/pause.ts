import { Emitter } from './emitter';

/** The pause between the rounds of a loop, which an event can cut short. */
export class Pause {
  readonly #skips = new Emitter<void>();
  #isSkipped = false;

  /** Ends the pause, or skips the next one if the loop is at work. */
  skip(): void {
    this.#isSkipped = true;
    this.#skips.emit();
  }

  /** Never fails: an aborted signal only ends the pause. */
  async wait(milliseconds: number, signal: AbortSignal): Promise<void> {
    const timer = setTimeout(() => this.skip(), milliseconds).unref();
    if (!this.#isSkipped) await this.#skips.next(signal).catch(() => undefined);
    clearTimeout(timer);
    this.#isSkipped = false;
  }
}
