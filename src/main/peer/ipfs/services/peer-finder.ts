import { randomInt } from 'node:crypto';
import type { CID } from 'multiformats/cid';
import { LIMITS } from '#shared/model/limits';
import type { Network } from '#shared/model/network';
import { mayDialStranger } from './addresses';
import type { Endpoints } from './endpoints';
import { findProviders, trackerKey, type Provider } from './trackers';

const FIRST_PAUSE_MS = 1_000;
const LONGEST_PAUSE_MS = 60_000;
const MOST_KEYS = 2_000;
/** Of one tracker's answer, so that a lying one cannot make us dial without end. */
const MOST_PEERS = 6;
const MOST_ADDRESSES = 8;

export interface FinderParts {
  endpoints: Endpoints;
  network: Network;
  /** Whether the peer is this node, or connected to it. */
  isAtHand(peer: string): boolean;
  /** Each address ends in the same peer's id, which the handshake checks. */
  dial(addresses: string[], signal: AbortSignal): Promise<unknown>;
  stopped: AbortSignal;
}

/** Connects to the nodes that trackers list for a block or a topic. */
export class PeerFinder {
  readonly #parts: FinderParts;
  readonly #asked = new Map<string, { notBefore: number; pauseMs: number }>();
  readonly #dialling = new Set<string>();

  constructor(parts: FinderParts) {
    this.#parts = parts;
  }

  /** Call it as often as you like: the same key is looked up ever less often. */
  seek(cid: CID): void {
    const { endpoints, stopped } = this.#parts;
    if (!endpoints.has('trackers') || stopped.aborted) return;
    const key = trackerKey(cid);
    const { notBefore = 0, pauseMs = FIRST_PAUSE_MS } = this.#asked.get(key) ?? {};
    if (performance.now() < notBefore) return;
    if (this.#asked.size >= MOST_KEYS) this.#asked.clear();
    this.#asked.set(key, { notBefore: performance.now() + pauseMs, pauseMs: Math.min(pauseMs * 2, LONGEST_PAUSE_MS) });
    for (const lookup of endpoints.each('trackers', stopped, (url) =>
      findProviders(endpoints.web, url, key, stopped),
    )) {
      // A failure is the tracker's health.
      lookup.then((providers) => this.#dialSome(providers)).catch(() => undefined);
    }
  }

  /** For when a peer has gone, and may be back at another address. */
  hurry(): void {
    for (const asked of this.#asked.values()) {
      Object.assign(asked, {
        notBefore: Math.min(asked.notBefore, performance.now() + FIRST_PAUSE_MS),
        pauseMs: FIRST_PAUSE_MS,
      });
    }
  }

  #dialSome(providers: Provider[]): void {
    const { endpoints, network, stopped } = this.#parts;
    const fresh = providers.filter(({ ID }) => !this.#parts.isAtHand(ID) && !this.#dialling.has(ID));
    // At random, or dead entries at the top would hide the live ones for good.
    const chosen = Array.from({ length: Math.min(MOST_PEERS, fresh.length) }).flatMap(() =>
      fresh.splice(randomInt(fresh.length), 1),
    );
    for (const { ID, Addrs } of chosen) {
      const addresses = Addrs.filter((address) => mayDialStranger(network, address)).slice(0, MOST_ADDRESSES);
      if (addresses.length === 0) continue;
      this.#dialling.add(ID);
      const whole = addresses.map((address) => (address.endsWith(`/p2p/${ID}`) ? address : `${address}/p2p/${ID}`));
      const signal = AbortSignal.any([stopped, AbortSignal.timeout(LIMITS.serviceSeconds * 1000)]);
      void endpoints.waits
        .during('dialling', () => this.#parts.dial(whole, signal))
        .catch(() => undefined)
        .finally(() => this.#dialling.delete(ID));
    }
  }
}
