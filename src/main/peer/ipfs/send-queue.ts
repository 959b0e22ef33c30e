import { setTimeout as delay } from 'node:timers/promises';
import pLimit from 'p-limit';

/** Kubo validates pubsub messages in parallel, and drops one that is overtaken by a later one from the same sender. */
export const SEND_SPACING_MS = 5;

/** Sends a node's pubsub messages one at a time, with a short gap after each. */
export class SendQueue {
  readonly #queue = pLimit(1);

  /** Settles as `send` does. Only the next message waits for the gap. */
  add<T>(send: () => Promise<T>): Promise<T> {
    const sent = this.#queue(send);
    void this.#queue(() => delay(SEND_SPACING_MS));
    return sent;
  }
}
