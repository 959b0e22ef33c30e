import { randomInt } from 'node:crypto';
import { LRUCache } from 'lru-cache';
import type { CID } from 'multiformats/cid';
import { backoffMs } from '#shared/backoff';
import { LIMITS } from '#shared/model/limits';
import type { Network } from '#shared/model/network';
import { mayDialStranger } from './addresses';
import type { Endpoints } from './endpoints';
import { findProviders, trackerKey, type TrackedPeer } from './trackers';

const LOOKUP_BACKOFF = { firstMs: 1_000, longestMs: 60_000 };
const MOST_KEYS = 2_000;
/** How many peers of one tracker's answer are dialled, so that a lying tracker cannot make us dial without end. */
const MOST_PEERS = 6;
const MOST_ADDRESSES = 8;

export interface FinderParts {
  endpoints: Endpoints;
  network: Network;
  /** Whether the peer is this node, or connected to it. */
  isAtHand(peer: string): boolean;
  /** Connects to one peer. Each of the addresses ends in that peer's id, which the handshake checks. */
  dial(addresses: string[], signal: AbortSignal): Promise<unknown>;
  stopped: AbortSignal;
}

/** Connects to the nodes that trackers list for a block or a topic. */
export class PeerFinder {
  readonly #parts: FinderParts;
  readonly #asked = new LRUCache<string, { notBefore: number; lookups: number }>({ max: MOST_KEYS });
  readonly #dialling = new Set<string>();

  constructor(parts: FinderParts) {
    this.#parts = parts;
  }

  /** Looks the CID up on the trackers and dials its providers. Repeated calls for one CID back off. */
  seek(cid: CID): void {
    const { endpoints, stopped } = this.#parts;
    if (!endpoints.has('trackers') || stopped.aborted) return;
    const key = trackerKey(cid);
    const { notBefore = 0, lookups = 0 } = this.#asked.get(key) ?? {};
    if (performance.now() < notBefore) return;
    this.#asked.set(key, {
      notBefore: performance.now() + backoffMs(lookups + 1, LOOKUP_BACKOFF),
      lookups: lookups + 1,
    });
    for (const lookup of endpoints.each('trackers', stopped, (url) =>
      findProviders(endpoints.web, url, key, stopped),
    )) {
      // `each` has recorded any failure as the tracker's health.
      lookup.then((providers) => this.#dialSome(providers)).catch(() => undefined);
    }
  }

  /** Resets every backoff. Call it when a peer has gone, since the peer may be back at another address. */
  hurry(): void {
    for (const asked of this.#asked.values()) {
      asked.notBefore = Math.min(asked.notBefore, performance.now() + LOOKUP_BACKOFF.firstMs);
      asked.lookups = 0;
    }
  }

  #dialSome(providers: TrackedPeer[]): void {
    const { endpoints, network, stopped } = this.#parts;
    const fresh = providers.filter(({ ID }) => !this.#parts.isAtHand(ID) && !this.#dialling.has(ID));
    // Peers are chosen at random, or dead entries at the top of the list would hide the live ones for good.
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
