import { LRUCache } from 'lru-cache';
import type { CID } from 'multiformats/cid';
import { backoffMs } from '#shared/backoff';
import { LIMITS } from '#shared/model/limits';
import type { Network } from '#shared/model/network';
import { mayDialStranger } from './addresses';
import type { Endpoints } from './endpoints';
import { findProviders, keyOfTopic, trackerKey, type TrackedPeer } from './trackers';

const LOOKUP_BACKOFF = { firstMs: 1_000, longestMs: 60_000 };
/** A host that restarts is back at the address that is listed, so listed peers are redialled between lookups. */
const REDIAL_MS = 4_000;
/** How long a topic may have no peer before this node asks to be dialled. */
const ALONE_MS = 2_500;
const MOST_KEYS = 2_000;
/** How many peers of one tracker's answer are dialled, so that a lying tracker cannot make us dial without end. */
const MOST_PEERS = 6;
const MOST_ADDRESSES = 8;
const MOST_REMEMBERED_PEERS = 24;

export interface FinderParts {
  endpoints: Endpoints;
  network: Network;
  /** Whether the peer is this node, or directly connected to it. */
  isAtHand(peer: string): boolean;
  /** Connects to one peer. Each of the addresses ends in that peer's id, which the handshake checks. */
  dial(addresses: string[], signal: AbortSignal): Promise<unknown>;
  /** Called, again and again, while a topic with this key has long had no peer. */
  onAlone(key: CID): void;
  stopped: AbortSignal;
}

interface Search {
  notBefore: number;
  lookups: number;
  redialAt: number;
  /** Some of each tracker's last answer. */
  found: Map<string, TrackedPeer[]>;
}

/** Dials are told apart by address too, or one tracker's wrong address for a peer would hide another's right one. */
function entryOf({ ID, Addrs }: TrackedPeer): string {
  return [ID, ...Addrs].join(' ');
}

/** Connects to the nodes that trackers list for a block or a topic. */
export class PeerFinder {
  readonly #parts: FinderParts;
  readonly #searches = new LRUCache<string, Search>({ max: MOST_KEYS });
  /** Since when each topic has had no peer. An entry ends soon after its caller has stopped waiting. */
  readonly #aloneSince = new LRUCache<string, number>({ max: MOST_KEYS, ttl: ALONE_MS });
  readonly #dialledAt = new LRUCache<string, number>({ max: MOST_KEYS });
  readonly #dialling = new Set<string>();

  constructor(parts: FinderParts) {
    this.#parts = parts;
  }

  /** Looks the CID up on the trackers and dials its providers. Repeated calls for one CID back off. */
  seek(cid: CID): void {
    const { endpoints, stopped } = this.#parts;
    if (!endpoints.has('trackers') || stopped.aborted) return;
    const [key, now] = [trackerKey(cid), performance.now()];
    const search = this.#searches.get(key) ?? { notBefore: 0, lookups: 0, redialAt: 0, found: new Map() };
    if (now < search.notBefore && now < search.redialAt) return;
    search.redialAt = now + REDIAL_MS;
    if (now < search.notBefore) return this.dialQuietly([...search.found.values()].flat());
    search.notBefore = now + backoffMs(++search.lookups, LOOKUP_BACKOFF);
    this.#searches.set(key, search);
    const lookups = endpoints.each('trackers', stopped, async (url) => {
      const { peers } = await findProviders(endpoints.web, url, key, stopped);
      search.found.set(url, this.#usable(peers).slice(0, MOST_REMEMBERED_PEERS));
      for (const dial of this.#dialSome(peers)) void endpoints.waits.during('dialling', () => dial);
    });
    // `each` has recorded any failure as the tracker's health.
    void Promise.allSettled(lookups);
  }

  /** Seeks the peers of a topic that has none. Call it for as long as that lasts. */
  seekTopic(topic: string): void {
    const { endpoints, onAlone } = this.#parts;
    if (!endpoints.has('trackers')) return;
    const [key, since = performance.now()] = [keyOfTopic(topic), this.#aloneSince.get(topic)];
    this.#aloneSince.set(topic, since);
    this.seek(key);
    // A user who hides from the trackers behind a proxy would not want them to list this node's address.
    if (performance.now() - since >= ALONE_MS && !endpoints.hasProxy) onAlone(key);
  }

  /** Dials some of the peers, without showing in the status line. */
  dialQuietly(peers: TrackedPeer[]): void {
    void this.#dialSome(peers);
  }

  /** Resets every backoff. Call it when a peer has gone, since the peer may be back at another address. */
  hurry(): void {
    for (const search of this.#searches.values()) {
      search.notBefore = Math.min(search.notBefore, performance.now() + LOOKUP_BACKOFF.firstMs);
      search.lookups = 0;
    }
  }

  /** The peers that have an address which may be dialled, in the order in which to try them. */
  #usable(peers: TrackedPeer[]): TrackedPeer[] {
    const mayDial = (address: string): boolean => mayDialStranger(this.#parts.network, address);
    // Untried peers come first, in random order, or dead entries would hide the live ones for good.
    return peers
      .map(({ ID, Addrs }) => ({ ID, Addrs: Addrs.filter(mayDial).slice(0, MOST_ADDRESSES) }))
      .filter(({ Addrs }) => Addrs.length > 0)
      .map((peer) => ({ ...peer, rank: this.#dialledAt.get(entryOf(peer)) ?? -Math.random() }))
      .toSorted((a, b) => a.rank - b.rank);
  }

  /** Returns the dials, which never fail. */
  #dialSome(peers: TrackedPeer[]): Promise<unknown>[] {
    const { isAtHand, dial, stopped } = this.#parts;
    const dials: Promise<unknown>[] = [];
    for (const peer of this.#usable(peers)) {
      const [{ ID, Addrs }, entry] = [peer, entryOf(peer)];
      if (dials.length === MOST_PEERS || stopped.aborted) break;
      if (isAtHand(ID) || this.#dialling.has(entry)) continue;
      this.#dialling.add(entry);
      this.#dialledAt.set(entry, performance.now());
      const whole = Addrs.map((address) => (address.endsWith(`/p2p/${ID}`) ? address : `${address}/p2p/${ID}`));
      const late = AbortSignal.timeout(LIMITS.serviceSeconds * 1000);
      const ended = (): boolean => this.#dialling.delete(entry);
      dials.push(dial(whole, AbortSignal.any([stopped, late])).then(ended, ended));
    }
    return dials;
  }
}
