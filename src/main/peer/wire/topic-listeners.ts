import { decode } from 'cborg';
import type { KuboApi } from '../ipfs/kubo/api';
import { encodeTopic, jsonLines } from '../ipfs/pubsub-wire';

type Listener = (message: unknown) => void;

interface Subscription {
  listeners: Set<Listener>;
  opened: Promise<unknown>;
  close(): void;
}

function messageIn(line: object): unknown {
  try {
    return 'data' in line && typeof line.data === 'string' && decode(Buffer.from(line.data.slice(1), 'base64url'));
  } catch {
    return undefined;
  }
}

/** One subscription for each topic, so that a message is decoded once however many exchanges are open. */
export class TopicListeners {
  readonly #api: KuboApi;
  readonly #subscriptions = new Map<string, Subscription>();

  constructor(api: KuboApi) {
    this.#api = api;
  }

  /** Resolves once no message would be missed. `listener` is called until the signal aborts. */
  async listen(topic: string, listener: Listener, signal: AbortSignal): Promise<void> {
    signal.throwIfAborted();
    const subscription = this.#subscriptions.get(topic) ?? this.#subscribe(topic);
    const { listeners } = subscription;
    listeners.add(listener);
    signal.addEventListener('abort', () => {
      listeners.delete(listener);
      if (listeners.size === 0) subscription.close();
    });
    await subscription.opened;
  }

  #subscribe(topic: string): Subscription {
    const closing = new AbortController();
    const opened = this.#api.open('pubsub/sub', { arg: encodeTopic(topic) }, { signal: closing.signal });
    const listeners = new Set<Listener>();
    const close = (): void => {
      closing.abort();
      if (this.#subscriptions.get(topic)?.listeners === listeners) this.#subscriptions.delete(topic);
    };
    const relay = async (): Promise<void> => {
      for await (const line of jsonLines(await opened)) {
        const message = messageIn(line);
        for (const listener of listeners) listener(message);
      }
    };
    // After a stream has ended, for whatever cause, the next exchange opens a new one.
    relay().then(close, close);
    const subscription = { listeners, opened, close };
    this.#subscriptions.set(topic, subscription);
    return subscription;
  }
}
