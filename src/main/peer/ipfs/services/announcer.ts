import type { PrivateKey } from '@libp2p/interface';
import { LRUCache } from 'lru-cache';
import type { CID } from 'multiformats/cid';
import type { Endpoints } from './endpoints';
import { announce, signAnnouncement, trackerKey } from './trackers';

/** How long CIDs are gathered into one announcement, since a board adds dozens of blocks at each publish. */
const GATHER_MS = 300;
const RETRY_MS = 30_000;
/** An announcement lasts a day, and is renewed well before then. */
const RENEW_MS = 3_600_000;
const KEYS_PER_REQUEST = 100;
const MOST_WAITING = 5_000;
const MOST_CALLS = 200;

export interface AnnouncerParts {
  endpoints: Endpoints;
  privateKey: PrivateKey;
  /** The addresses at which others could dial this node. */
  addresses(): string[];
  /** The CIDs to announce at every renewal: shared and kept files, and the pages of seeded boards. */
  lasting(): CID[];
  stopped: AbortSignal;
}

/** Tells the trackers which blocks this node has, in signed announcements. */
export class Announcer {
  readonly #parts: AnnouncerParts;
  readonly #waiting = new Set<string>();
  /** The topics on which this node has lately asked to be dialled. */
  readonly #calls = new LRUCache<string, CID>({ max: MOST_CALLS, ttl: RENEW_MS });
  #gathering: NodeJS.Timeout | undefined;
  #renewing: NodeJS.Timeout | undefined;

  constructor(parts: AnnouncerParts) {
    this.#parts = parts;
    parts.stopped.addEventListener('abort', () => [this.#gathering, this.#renewing].forEach(clearTimeout));
  }

  add(cids: readonly CID[]): void {
    if (!this.#parts.endpoints.has('trackers') || this.#parts.stopped.aborted) return;
    for (const cid of cids) if (this.#waiting.size < MOST_WAITING) this.#waiting.add(trackerKey(cid));
    this.#gathering ??= setTimeout(() => void this.#send(), GATHER_MS).unref();
  }

  /** Lists this node under a topic's key, so that a host that cannot be dialled dials this node. */
  askToBeDialled(key: CID): void {
    if (this.#calls.has(key.toString())) return;
    this.#calls.set(key.toString(), key);
    this.add([key]);
  }

  /** Announces the `lasting` CIDs again. Call it when they or the node's addresses have changed. */
  renew(): void {
    if (this.#parts.stopped.aborted) return;
    this.#renewIn(RENEW_MS);
    this.add([...this.#calls.values(), ...this.#parts.lasting()]);
  }

  #renewIn(milliseconds: number): void {
    clearTimeout(this.#renewing);
    this.#renewing = setTimeout(() => this.renew(), milliseconds).unref();
  }

  async #send(): Promise<void> {
    const { endpoints, privateKey, stopped } = this.#parts;
    const keys = [...this.#waiting];
    const addresses = this.#parts.addresses();
    this.#waiting.clear();
    this.#gathering = undefined;
    if (addresses.length === 0 || keys.length === 0) return;
    const results = await Promise.allSettled(
      endpoints.each('trackers', stopped, async (tracker) => {
        for (let start = 0; start < keys.length; start += KEYS_PER_REQUEST) {
          const body = await signAnnouncement(privateKey, keys.slice(start, start + KEYS_PER_REQUEST), addresses);
          await announce(endpoints.web, tracker, body, stopped);
        }
      }),
    );
    if (stopped.aborted || results.some(({ status }) => status === 'fulfilled')) return;
    this.#renewIn(RETRY_MS);
  }
}
