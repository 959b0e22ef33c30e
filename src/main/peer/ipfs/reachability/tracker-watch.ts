import { backoffMs } from '#shared/backoff';
import { messageOf } from '#shared/model/errors';
import type { TrackerListing } from '#shared/model/reachability';
import { Pause } from '#common/async/pause';
import { CALLER, type TrackedPeer, type TrackerAnswer } from '../services/trackers';
import { isSameAddress } from './own-addresses';

/** An announcement lasts a day. One that leaves the address to the tracker is the only way to notice a new address. */
const RENEW_MS = { usually: 3_600_000, forCaller: 60_000 };
const RETRY = { firstMs: 5_000, longestMs: 900_000 };
const FIRST_LOOKUP_PAUSE_MS = 1_000;
const CHECKING_PAUSE_MS = 5_000;

export interface TrackerWatchParts {
  url: string;
  ownId: string;
  addresses(): string[];
  /** Announces the board's topics. Absent if the engine announces by itself. */
  announce?(addresses: string[]): Promise<void>;
  /** Asks for the peers of each of the board's topics, the IPNS topic first. */
  lookUp(): Promise<TrackerAnswer[]>;
  /** The longest pause between two lookups. */
  paceMs(): number;
  onChange(): void;
}

/**
 * Keeps one board announced on one tracker, and looks the board up there. A tracker answers 200 even when it has
 * stored nothing, so only the lookup shows whether it lists this node.
 */
export class TrackerWatch {
  listing: TrackerListing;
  /** This node's addresses, as the tracker lists them for every topic. */
  listedAt: string[] = [];
  /** The peers that are listed for every topic. A mere reader is listed for the IPNS topic at most. */
  peers: TrackedPeer[] = [];
  readonly #parts: TrackerWatchParts;
  readonly #pause = new Pause();
  #lookups = 0;
  #failures = 0;
  #announceAt = 0;
  #announcedAt = 0;
  /** When the tracker first took the present addresses. */
  #acceptedAt: number | undefined;
  #refusal: string | undefined;
  /** Counts the calls of `restart`, so that a round that one has overtaken is discarded. */
  #epoch = 0;

  constructor(parts: TrackerWatchParts) {
    this.#parts = parts;
    this.listing = { url: parts.url, state: 'checking' };
  }

  /** Announces and checks afresh, as after a change of address. */
  restart(): void {
    this.#epoch++;
    [this.#announceAt, this.#acceptedAt, this.#failures] = [0, undefined, 0];
    this.listing = { url: this.#parts.url, state: 'checking' };
    this.hurry();
  }

  hurry(): void {
    this.#lookups = 0;
    this.#pause.skip();
  }

  async run(stopped: AbortSignal): Promise<void> {
    while (!stopped.aborted) {
      await this.#round();
      this.#parts.onChange();
      const longestMs = this.listing.state === 'checking' ? CHECKING_PAUSE_MS : this.#parts.paceMs();
      const lookUpInMs = backoffMs(++this.#lookups, { firstMs: FIRST_LOOKUP_PAUSE_MS, longestMs });
      await this.#pause.wait(Math.max(0, Math.min(lookUpInMs, this.#announceAt - performance.now())), stopped);
    }
  }

  async #round(): Promise<void> {
    const [epoch, addresses] = [this.#epoch, this.#parts.addresses()];
    if (performance.now() >= this.#announceAt) await this.#announce(addresses);
    const askedAt = performance.now();
    const answers = await this.#parts.lookUp().catch((error: unknown) => messageOf(error));
    if (epoch !== this.#epoch) return;
    const verdict = typeof answers === 'string' ? this.#fail(answers) : this.#judge(answers, addresses, askedAt);
    this.listing = { url: this.#parts.url, ...verdict };
    if (verdict.state === 'listed' && !this.#refusal) this.#failures = 0;
    else if (verdict.state !== 'checking')
      this.#announceAt = Math.min(this.#announceAt, this.#announcedAt + backoffMs(Math.max(1, this.#failures), RETRY));
  }

  async #announce(addresses: string[]): Promise<void> {
    const epoch = this.#epoch;
    const renewMs = addresses.some((address) => address.startsWith(CALLER))
      ? Math.max(RENEW_MS.forCaller, this.#parts.paceMs())
      : RENEW_MS.usually;
    this.#announcedAt = performance.now();
    this.#announceAt = this.#announcedAt + renewMs;
    // The count goes back to 0 once a lookup shows that the announcement has worked.
    this.#failures++;
    try {
      if (addresses.length > 0) await this.#parts.announce?.(addresses);
      if (epoch === this.#epoch) this.#acceptedAt ??= performance.now();
      this.#refusal = undefined;
    } catch (error) {
      this.#refusal = messageOf(error);
    }
  }

  #fail(problem: string): Omit<TrackerListing, 'url'> {
    this.listedAt = [];
    return { state: 'failed', problem };
  }

  #judge(answers: TrackerAnswer[], addresses: string[], askedAt: number): Omit<TrackerListing, 'url'> {
    const { ownId, url, announce } = this.#parts;
    const entries = answers.map(({ peers }) => peers.find(({ ID }) => ID === ownId)?.Addrs ?? []);
    const idsByTopic = answers.map(({ peers }) => new Set(peers.map(({ ID }) => ID)));
    this.peers = (answers[0]?.peers ?? []).filter(({ ID }) => idsByTopic.every((ids) => ids.has(ID)));
    this.listedAt = (entries[0] ?? []).filter(
      (listed) =>
        entries.every((entry) => entry.includes(listed)) && addresses.some((own) => isSameAddress(own, listed)),
    );
    if (this.listedAt.length > 0) return { state: 'listed' };
    if (this.#refusal) return this.#fail(this.#refusal);
    if (addresses.length === 0) return { state: 'missing', problem: 'This node has no public address to announce.' };
    const staleForMs = Math.max(...answers.map(({ cacheSeconds }) => cacheSeconds)) * 1000;
    if (askedAt < (this.#acceptedAt ?? askedAt) + staleForMs) return { state: 'checking' };
    const { host } = new URL(url);
    if (!announce)
      return { state: 'missing', problem: `${host} does not list this node. Does your Kubo announce to it?` };
    const isAltered = entries.every((entry) => entry.length > 0);
    const fault = isAltered ? 'lists this node at an address that is not its own' : 'does not list this node';
    return { state: 'missing', problem: `${host} accepted the announcement, but ${fault}.` };
  }
}
