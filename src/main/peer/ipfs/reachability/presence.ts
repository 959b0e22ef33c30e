import { isDeepStrictEqual } from 'node:util';
import pLimit, { type LimitFunction } from 'p-limit';
import { Pause } from '#common/async/pause';
import type { ReachEvidence } from '#common/reach-evidence';
import type { Carried, EngineOptions } from '../engine';
import { mayDialStranger } from '../services/addresses';
import type { Announcer } from '../services/announcer';
import type { Endpoints } from '../services/endpoints';
import type { PeerFinder } from '../services/peer-finder';
import { CALLER } from '../services/trackers';
import { CarriedBoard } from './carried-board';
import { DialIns, type Link } from './dial-ins';
import { Entrances, type EntranceParts } from './entrances';
import { ipOf, isSameAddress, isWebSocket } from './own-addresses';
import { Surroundings } from './surroundings';
import { WebSocketProbe } from './web-socket-probe';

const LOOK_EVERY_MS = { carrying: 1_000, reading: 10_000 };
const REQUESTS_PER_TRACKER = 4;
/** The kinds of address that an invite can hold. */
const INVITABLE = /^\/\w+\/[^/]+\/tcp\/\d+(?:\/wss|\/tls\/ws)?$/;

/** What `Presence` needs of an engine. No address here ends in a peer id. */
export interface EngineView {
  id(): string;
  links(): Link[];
  peersOf(topic: string): Promise<string[]>;
  /** The addresses that the engine has found for itself. */
  addresses(): string[];
}

export interface PresenceParts {
  options: EngineOptions;
  engine: EngineView;
  endpoints: Endpoints;
  finder: PeerFinder;
  /** Absent for someone else's Kubo, which listens and announces as its own config says, and in gateway-only mode. */
  own?: Pick<EntranceParts, 'keys' | 'privateKey' | 'accept' | 'enginePort'> & { announcer: Announcer };
  /** Called when `addresses` may have changed. */
  onChange(): void;
  stopped: AbortSignal;
}

/** Makes this node and its boards findable, on either engine, and gathers the evidence of whether they are. */
export class Presence {
  /** The addresses that go to the trackers. */
  announced: string[] = [];
  readonly #parts: PresenceParts;
  readonly #entrances: Entrances | undefined;
  readonly #surroundings = new Surroundings();
  readonly #dialIns = new DialIns();
  readonly #probe: WebSocketProbe;
  readonly #boards = new Map<string, CarriedBoard>();
  readonly #queues = new Map<string, LimitFunction>();
  readonly #pause = new Pause();
  /** The router's address as a tracker last saw it, if the tracker was left to fill it in. */
  #seenIp: string | undefined;
  #reported: ReachEvidence | undefined;

  constructor(parts: PresenceParts) {
    const { options, own, endpoints, stopped } = parts;
    this.#parts = parts;
    this.#probe = new WebSocketProbe(options.network, stopped);
    this.#entrances =
      own &&
      new Entrances({
        ...own,
        options,
        stopped,
        web: endpoints.web,
        interfaces: () => this.#surroundings.ips,
        onChange: () => this.#lookSoon(),
      });
  }

  async start(): Promise<void> {
    await this.#entrances?.open();
    this.#updateAddresses();
    void this.#keepLooking();
  }

  /** Resolves, after the engine has stopped, once the router's ports are closed. */
  async whenStopped(): Promise<void> {
    await this.#entrances?.mapper.whenUnmapped();
  }

  /** Call it once the engine has closed its connections in order, to close those that it never knew of. */
  closeConnections(): void {
    this.#entrances?.closeConnections();
  }

  /** The addresses for an invite, best first. One that only a tracker has seen counts once somebody has dialled it. */
  addresses(): string[] {
    const { engine, options } = this.#parts;
    const outside = this.#dialIns.proved().tcp === 'ip4' ? this.#resolved(this.announced) : this.announced;
    const nearby = this.#entrances?.nearbyAddresses() ?? engine.addresses();
    const all = options.network === 'local' ? [...nearby, ...outside] : [...outside, ...nearby];
    return [...new Set(all)].filter((address) => INVITABLE.test(address) && !address.startsWith(CALLER));
  }

  carry(address: string, board: Carried, until: AbortSignal): void {
    const { options, engine, own, stopped } = this.#parts;
    const ended = AbortSignal.any([until, stopped]);
    if (ended.aborted) return;
    this.#entrances?.mapPorts();
    this.#updateAddresses(true);
    const carried = new CarriedBoard(
      board,
      {
        ...this.#parts,
        network: options.network,
        ownId: engine.id(),
        privateKey: own?.privateKey,
        probe: this.#probe,
        queueOf: (tracker) => this.#queueOf(tracker),
        addresses: () => this.announced,
        peersOf: (topic) => engine.peersOf(topic),
        isDialled: () => Object.values(this.#dialIns.proved()).includes('ip4'),
        boardCount: () => this.#boards.size,
        onChange: () => this.#report(),
      },
      ended,
    );
    this.#boards.set(address, carried);
    until.addEventListener('abort', () => {
      if (this.#boards.get(address) === carried) this.#boards.delete(address);
      this.#lookSoon();
    });
    this.#report();
    this.#lookSoon();
  }

  /** Call it when this node, as a reader, asks a board's host to dial it. */
  expectDials(): void {
    this.#entrances?.mapPorts();
  }

  /** Call it when a connection has opened, so that even a short one is seen. */
  noteLinks(): void {
    const outsideIps = [this.#entrances?.mapper.outsideIp, ...this.#resolved(this.announced).map(ipOf)];
    const ownIps = [
      ...this.#surroundings.ips,
      ...(this.#entrances?.host.ips ?? []),
      ...outsideIps.flatMap((ip) => ip ?? []),
    ];
    this.#dialIns.note(this.#parts.engine.links(), ownIps);
    this.#report();
  }

  #lookSoon(): void {
    this.#pause.skip();
  }

  async #keepLooking(): Promise<void> {
    const { engine, finder, stopped } = this.#parts;
    while (!stopped.aborted) {
      if (this.#surroundings.haveChanged()) {
        this.#entrances?.mapper.hurry();
        finder.hurry();
        if (!this.#updateAddresses()) this.#announceAgain();
      }
      if (this.#boards.size > 0) void this.#entrances?.host.lookUpIfDue();
      this.#updateAddresses();
      if (this.#boards.size > 0 && this.#entrances?.mapper.state !== 'searching')
        this.#entrances?.webSockets.renewIfDue(this.#resolved(this.announced), Boolean(this.#dialIns.proved().tcp));
      const links = engine.links();
      // Only Kubo can fail to answer, and its engine notices that by itself.
      for (const board of this.#boards.values()) await board.countPeers(links).catch(() => undefined);
      if (!stopped.aborted) this.noteLinks();
      await this.#pause.wait(LOOK_EVERY_MS[this.#boards.size > 0 ? 'carrying' : 'reading'], stopped);
    }
  }

  /** Returns whether the announced addresses have changed. */
  #updateAddresses(carries: boolean = this.#boards.size > 0): boolean {
    const { options, engine, onChange } = this.#parts;
    const ofEngine = engine.addresses();
    // Through a proxy, the tracker would fill in the proxy's address.
    const triesCaller = carries && !this.#parts.endpoints.hasProxy;
    const tcp =
      this.#entrances?.tcpAddresses({ ofEngine, triesCaller }) ??
      ofEngine.filter((address) => mayDialStranger(options.network, address));
    this.#seenIp = this.#findSeenIp(tcp);
    const announced = [...tcp, ...(this.#entrances?.webSocketAddresses(this.#resolved(tcp)) ?? [])];
    const hasChanged = !isDeepStrictEqual(announced.toSorted(), this.announced.toSorted());
    this.announced = announced;
    this.#dialIns.setAddresses(this.#resolved(announced));
    if (hasChanged) this.#announceAgain();
    onChange();
    return hasChanged;
  }

  #findSeenIp(tcp: string[]): string | undefined {
    const caller = tcp.find((address) => address.startsWith(CALLER));
    if (caller === undefined) return undefined;
    const listed = [...this.#boards.values()].flatMap((board) => board.listedAt());
    const ips = listed.flatMap((address) => (isSameAddress(caller, address) ? (ipOf(address) ?? []) : []));
    // The trackers vote, so that one that lies or lags cannot decide.
    const [most = []] = [...Map.groupBy(ips, String).values()].toSorted((a, b) => b.length - a.length);
    return most[0] ?? this.#seenIp;
  }

  /** Replaces the address that trackers fill in with what they have filled in, or drops it. */
  #resolved(addresses: string[]): string[] {
    return addresses.flatMap((address) => {
      if (!address.startsWith(CALLER)) return address;
      return this.#seenIp === undefined ? [] : address.replace(CALLER, `/ip4/${this.#seenIp}`);
    });
  }

  #announceAgain(): void {
    for (const board of this.#boards.values()) board.restart();
    this.#parts.own?.announcer.renew();
  }

  #queueOf(tracker: string): LimitFunction {
    const queue = this.#queues.get(tracker) ?? pLimit(REQUESTS_PER_TRACKER);
    this.#queues.set(tracker, queue);
    return queue;
  }

  #report(): void {
    const { options, stopped } = this.#parts;
    const evidence: ReachEvidence = {
      ...(this.#entrances?.evidence() ?? this.#evidenceOfOthersNode()),
      dialledIn: this.#dialIns.proved(),
      boards: Object.fromEntries([...this.#boards].map(([address, board]) => [address, board.evidence()])),
    };
    if (stopped.aborted || isDeepStrictEqual(evidence, this.#reported)) return;
    for (const warning of evidence.warnings) if (!this.#reported?.warnings.includes(warning)) options.log(warning);
    this.#reported = evidence;
    options.onEvidence?.(evidence);
  }

  #evidenceOfOthersNode(): Omit<ReachEvidence, 'dialledIn' | 'boards'> {
    const portOf = (address: string = ''): number | undefined => Number(/\/tcp\/(\d+)/.exec(address)?.[1]) || undefined;
    const webSocket = this.announced.find(isWebSocket);
    return {
      port: portOf(this.#parts.engine.addresses().find((address) => /^\/ip4\/[^/]+\/tcp\/\d+$/.test(address))),
      publicFamilies: [],
      router: 'unasked',
      webSocket: { state: webSocket ? 'listening' : 'off', port: portOf(webSocket) },
      warnings: [],
    };
  }
}
