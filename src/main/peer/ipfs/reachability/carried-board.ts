import type { PrivateKey } from '@libp2p/interface';
import type { LimitFunction } from 'p-limit';
import type { Network } from '#shared/model/network';
import type { BoardEvidence, Seeder } from '#common/reach-evidence';
import type { Carried } from '../engine';
import { mayDialStranger } from '../services/addresses';
import type { Endpoints } from '../services/endpoints';
import type { PeerFinder } from '../services/peer-finder';
import { announce, findProviders, keyOfTopic, signAnnouncement, trackerKey } from '../services/trackers';
import type { Link } from './dial-ins';
import { ipOf, isWebSocket } from './own-addresses';
import { TrackerWatch } from './tracker-watch';
import type { WebSocketProbe } from './web-socket-probe';

/** How often a board is looked up: by a host that nobody is known to reach, by any other host, and by a seeder. */
const PACE_MS = { cutOff: 10_000, hosted: 60_000, seeded: 300_000 };
/** A node with more boards than this looks each one up less often, to spare the trackers. */
const BOARDS_AT_FULL_PACE = 10;
/** A board with this many peers has no need to dial more. */
const ENOUGH_PEERS = 24;
const MOST_PROBES_PER_SEEDER = 2;

export interface CarriedBoardParts {
  network: Network;
  ownId: string;
  /** Absent if the engine announces by itself. */
  privateKey: PrivateKey | undefined;
  endpoints: Endpoints;
  finder: PeerFinder;
  probe: WebSocketProbe;
  /** Bounds the requests in progress at one tracker. */
  queueOf(tracker: string): LimitFunction;
  addresses(): string[];
  peersOf(topic: string): Promise<string[]>;
  isDialled(): boolean;
  boardCount(): number;
  onChange(): void;
}

/**
 * A board that this node hosts or seeds. It is kept on the trackers, and its peers there are dialled: a host behind
 * NAT is reached only over the connections that it opens itself.
 */
export class CarriedBoard {
  readonly #board: Carried;
  readonly #parts: CarriedBoardParts;
  readonly #watches: TrackerWatch[];
  #seeders: Seeder[] = [];
  #peerCount = 0;

  constructor(board: Carried, parts: CarriedBoardParts, stopped: AbortSignal) {
    this.#board = board;
    this.#parts = parts;
    this.#watches = parts.endpoints.urls('trackers').map((url) => this.#watch(url, stopped));
    for (const watch of this.#watches) void watch.run(stopped);
  }

  /** This node's addresses as the trackers list them. */
  listedAt(): string[] {
    return this.#watches.flatMap(({ listedAt }) => listedAt);
  }

  restart(): void {
    for (const watch of this.#watches) watch.restart();
  }

  evidence(): BoardEvidence {
    return {
      trackers: this.#watches.map(({ listing, listedAt }) => ({
        ...listing,
        hasWebSocket: listedAt.some(isWebSocket),
      })),
      seeders: this.#seeders,
    };
  }

  async countPeers(links: Link[]): Promise<void> {
    const { network, peersOf, probe } = this.#parts;
    if (!this.#board.isHosted || this.#watches.length === 0) return;
    const [followers = [], ...others] = await Promise.all(this.#board.topics.map(peersOf));
    const listed = this.#watches.flatMap(({ peers }) => peers);
    const seeders = followers
      .filter((id) => others.every((peers) => peers.includes(id)))
      .flatMap((id): Seeder[] => {
        const addresses = [...new Set(listed.flatMap(({ ID, Addrs }) => (ID === id ? Addrs : [])))];
        const takesBrowsers = addresses
          .filter(isWebSocket)
          .slice(0, MOST_PROBES_PER_SEEDER)
          .some((address) => probe.opens(address));
        const wasDialled = links.some(
          ({ peer, address, isInbound }) =>
            peer === id && !isInbound && mayDialStranger(network, address) && isAmong(addresses, address),
        );
        return wasDialled || takesBrowsers ? [{ id, takesBrowsers }] : [];
      })
      .toSorted((a, b) => a.id.localeCompare(b.id));
    if (seeders.length === 0 && this.#seeders.length > 0) for (const watch of this.#watches) watch.hurry();
    [this.#seeders, this.#peerCount] = [seeders, followers.length];
  }

  #paceMs(): number {
    const isCutOff = this.#seeders.length === 0 && !this.#parts.isDialled();
    const kind = this.#board.isHosted ? (isCutOff ? 'cutOff' : 'hosted') : 'seeded';
    return PACE_MS[kind] * Math.ceil(this.#parts.boardCount() / BOARDS_AT_FULL_PACE);
  }

  #watch(url: string, stopped: AbortSignal): TrackerWatch {
    const { ownId, privateKey, endpoints, finder, queueOf, addresses, onChange } = this.#parts;
    const keys = this.#board.topics.map((topic) => trackerKey(keyOfTopic(topic)));
    // Nobody waits for these requests, so they stay out of the status line.
    const ask = <T>(work: () => Promise<T>): Promise<T> =>
      queueOf(url)(() => endpoints.useQuietly('trackers', url, stopped, work));
    return new TrackerWatch({
      url,
      ownId,
      addresses,
      onChange,
      paceMs: () => this.#paceMs(),
      announce:
        privateKey &&
        ((own) =>
          ask(async () => announce(endpoints.web, url, await signAnnouncement(privateKey, keys, own), stopped))),
      lookUp: async () => {
        const answers = await Promise.all(
          keys.map((key) => ask(() => findProviders(endpoints.web, url, key, stopped))),
        );
        if (this.#peerCount < ENOUGH_PEERS) for (const { peers } of answers) finder.dialQuietly(peers);
        return answers;
      },
    });
  }
}

/** Whether a connection goes to one of the listed addresses. Kubo reports the IP address that a name resolved to. */
function isAmong(listed: string[], address: string): boolean {
  return listed.some((each) => each.startsWith('/dns') || (ipOf(each) !== undefined && ipOf(each) === ipOf(address)));
}
