import { setTimeout as delay } from 'node:timers/promises';
import type { PeerLink } from './engine';

const DIAL_TIMEOUT_MS = 10_000;

export const NOTHING_LISTENS = 'Nothing is listening at that address.';

/** How an engine connects to the peer at one address, and sees that connection end. */
export interface DialTarget {
  /** Whether the node has a connection to the peer, whichever side opened it. */
  isConnected(): boolean;
  dial(signal: AbortSignal): Promise<void>;
  /** Resolves once the connection that the last `dial` made has ended. */
  whenClosed(signal: AbortSignal): Promise<void>;
  /** Puts an error of `dial` into a sentence for the user. */
  describeFailure(error: unknown): string;
  /** Called when the address is taken off the list. */
  hangUp?(): void;
}

export interface RedialerOptions<Target> {
  /** Returns the way to dial an address, or a sentence that says why the address can never work. */
  targetOf(address: string): Target | string;
  /** Called when `links` may have changed. */
  onChange(): void;
  stopped: AbortSignal;
}

interface ListedPeer<Target> {
  target?: Target;
  problem?: string;
  removed: AbortController;
}

/**
 * The pause before the next dial. It follows the length of the outage, and does not double with each failure: a peer
 * that has only just gone is probably restarting, and should be found again soon after it is back.
 */
export function redialDelayMs(goneForMs: number): number {
  return Math.min(Math.max(goneForMs / 8, 250), 10_000);
}

/** Keeps the node connected to a list of peer addresses, on either engine. */
export class Redialer<Target extends DialTarget = DialTarget> {
  readonly #options: RedialerOptions<Target>;
  #peers = new Map<string, ListedPeer<Target>>();

  constructor(options: RedialerOptions<Target>) {
    this.#options = options;
  }

  /** Replaces the list. An address that stays on the list keeps its connection. */
  set(addresses: readonly string[]): void {
    const before = this.#peers;
    this.#peers = new Map([...new Set(addresses)].map((text) => [text, before.get(text) ?? this.#add(text)]));
    for (const [address, peer] of before) {
      if (this.#peers.has(address)) continue;
      peer.removed.abort();
      peer.target?.hangUp?.();
    }
    this.#options.onChange();
  }

  targets(): Target[] {
    return [...this.#peers.values()].flatMap(({ target }) => target ?? []);
  }

  links(): PeerLink[] {
    return [...this.#peers].map(([address, { target, problem }]) => {
      const connected = target?.isConnected() ?? false;
      return connected || problem === undefined ? { address, connected } : { address, connected, problem };
    });
  }

  #add(address: string): ListedPeer<Target> {
    const removed = new AbortController();
    const target = this.#options.targetOf(address);
    if (typeof target === 'string') return { removed, problem: target };
    const peer = { removed, target };
    // The embedded engine refuses to dial a peer that is not in `targets`, so wait until `set` has stored the list.
    queueMicrotask(() => void this.#stayConnected(peer, target));
    return peer;
  }

  async #stayConnected(peer: ListedPeer<Target>, target: Target): Promise<void> {
    const signal = AbortSignal.any([this.#options.stopped, peer.removed.signal]);
    let lostAt = performance.now();
    while (!signal.aborted) {
      try {
        const deadline = AbortSignal.timeout(DIAL_TIMEOUT_MS);
        await target.dial(AbortSignal.any([signal, deadline]));
        peer.problem = undefined;
        this.#options.onChange();
        await target.whenClosed(signal);
        lostAt = performance.now();
      } catch (error) {
        if (signal.aborted) return;
        peer.problem = target.describeFailure(error);
      }
      this.#options.onChange();
      await delay(redialDelayMs(performance.now() - lostAt), undefined, { signal }).catch(() => undefined);
    }
  }
}
