import { FiveleafError } from '../model/errors';
import { PendingCalls, type CallMessage, type ReplyMessage } from './calls';
import type { ApiEvent } from './events';
import type { Method, Params, Result } from './methods';

export type CoreMessage = ReplyMessage | { event: ApiEvent };

/** The client's half of the API. Its owner connects a socket to `send`, `receive` and `disconnected`. */
export class ApiClient {
  readonly #calls = new PendingCalls();
  readonly #listeners = new Set<(event: ApiEvent) => void>();
  readonly #send: (text: string) => void;

  constructor(send: (text: string) => void) {
    this.#send = send;
  }

  /** Rejects with a `FiveleafError`. */
  call<M extends Method>(method: M, params: Params<M>): Promise<Result<M>> {
    return this.#calls.start((id) => this.#send(JSON.stringify({ id, method, params } satisfies CallMessage)));
  }

  /** Returns the function that stops listening. */
  onEvent(listener: (event: ApiEvent) => void): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  receive(text: string): void {
    // The core is our own program and has checked our token, so its messages are taken as typed.
    const message = JSON.parse(text) as CoreMessage;
    if ('event' in message) for (const listener of this.#listeners) listener(message.event);
    else this.#calls.settle(message);
  }

  disconnected(): void {
    this.#calls.failAll(new FiveleafError('unreachable', 'Fiveleaf’s core stopped before it answered.'));
  }
}
