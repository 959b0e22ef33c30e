/** How many fetches begin at once. `OpenTransfers` bounds those that go on for longer. */
const SLOTS = 12;
/** A fetch gives up its slot after this long, so that links that nobody serves do not block the queue. */
const HAND_OVER_MS = 2_000;

/** Starts the newest request first, because that is what the user is looking at now. */
export class FetchQueue {
  readonly #waiting: (() => void)[] = [];
  #free = SLOTS;

  async run<T>(fetch: () => Promise<T>): Promise<T> {
    if (this.#free > 0) this.#free--;
    else await new Promise<void>((resolve) => this.#waiting.push(resolve));

    const { promise: released, resolve: release } = Promise.withResolvers<void>();
    const timer = setTimeout(release, HAND_OVER_MS);
    void released.then(() => {
      clearTimeout(timer);
      const next = this.#waiting.pop();
      if (next) next();
      else this.#free++;
    });
    return fetch().finally(release);
  }
}
