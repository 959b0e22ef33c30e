import { orAbort } from './deadlines';

/** One typed stream of events, delivered at once and in order. */
export class Emitter<Event> {
  readonly #listeners = new Set<(event: Event) => void>();

  /** Returns the function that stops listening. */
  listen(listener: (event: Event) => void): () => void {
    this.#listeners.add(listener);
    return () => void this.#listeners.delete(listener);
  }

  emit(event: Event): void {
    for (const listener of this.#listeners) listener(event);
  }

  /** The next event. Rejects with the signal's reason if that comes first. */
  async next(signal: AbortSignal): Promise<Event> {
    const { promise, resolve } = Promise.withResolvers<Event>();
    const stop = this.listen(resolve);
    try {
      return await orAbort(promise, signal);
    } finally {
      stop();
    }
  }
}
