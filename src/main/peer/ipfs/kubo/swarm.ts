import { setTimeout as delay } from 'node:timers/promises';
import type { PrivateKey } from '@libp2p/interface';
import { z } from 'zod';
import { backoffMs } from '#shared/backoff';
import { messageOf } from '#shared/model/errors';
import { Emitter } from '#common/async/emitter';
import { parseCid } from '../block-format';
import { movedCid, parseIpnsName, parseNameValue } from '../ipns-name';
import type { EngineOptions, NameValue, NetworkState } from '../engine';
import { encodeTopic } from '../pubsub-wire';
import type { Link } from '../reachability/dial-ins';
import { Presence } from '../reachability/presence';
import { type DialTarget, NOTHING_LISTENS, Redialer } from '../redialer';
import { exposureOf } from '../services/addresses';
import { Announcer } from '../services/announcer';
import { Endpoints, NO_ENDPOINTS } from '../services/endpoints';
import { PeerFinder } from '../services/peer-finder';
import { stateReporter } from '../state-reporter';
import type { IpfsStore } from '../store';
import { nothingIfRefused, type KuboApi } from './api';
import { HandOver } from './hand-over';

/** Kubo sends no events, so its connections are polled at this interval. */
const POLL_MS = 500;
const WAIT_MS = 50;
const RESOLVE_EVERY_MS = 1_000;
const POLL_TIMEOUT_MS = 10_000;
const MOST_FAILED_POLLS = 4;
/** The time allowed for Kubo to fetch a name's record, which it does on meeting a new peer on the name's topic. */
const FETCH_MS = 400;

const idSchema = z.object({ ID: z.string(), Addresses: z.array(z.string()).nullable() });
const INBOUND = 1;
const peerSchema = z.object({ Peer: z.string(), Addr: z.string(), Direction: z.number().optional() });
const peersSchema = z.object({ Peers: z.array(peerSchema).nullish() });
const stringsSchema = z.object({ Strings: z.array(z.string()).nullish() });

const idOf = (address: string): string => address.slice(address.lastIndexOf('/') + 1);

/** The connections that are not relayed. One that a relay helped to punch through was not dialled in by a stranger. */
function linksOf(peers: z.infer<typeof peerSchema>[]): Link[] {
  const isRelayed = ({ Addr }: { Addr: string }): boolean => Addr.includes('/p2p-circuit');
  const met = new Set(peers.filter(isRelayed).map(({ Peer }) => Peer));
  return peers
    .filter((peer) => !isRelayed(peer))
    .map(({ Peer, Addr, Direction }) => ({
      peer: Peer,
      address: Addr,
      isInbound: Direction === INBOUND && !met.has(Peer),
    }));
}

/** A Kubo that Fiveleaf has started. */
export interface OwnKubo {
  store: IpfsStore;
  privateKey: PrivateKey;
  port: number;
  webSocketPort?: number;
}

/** Kubo's connections: it watches them, keeps the named peers dialled, and waits for the peers of topics and names. */
export class Swarm {
  readonly finder: PeerFinder;
  readonly presence: Presence;
  /** Absent for someone else's Kubo, which announces as its own config says. */
  readonly announcer: Announcer | undefined;
  readonly #handOver: HandOver;
  readonly #api: KuboApi;
  readonly #stopped: AbortSignal;
  readonly #endpoints: Endpoints;
  readonly #reportSoon: () => void;
  readonly #redialer: Redialer;
  readonly #polled = new Emitter<void>();
  /** The peers that each name's topic had when it was last resolved. */
  readonly #met = new Map<string, string[]>();
  #self: z.infer<typeof idSchema> = { ID: '', Addresses: [] };
  #connected = new Set<string>();
  #links: Link[] = [];

  constructor(api: KuboApi, options: EngineOptions, own: OwnKubo | undefined, stopped: AbortSignal) {
    this.#api = api;
    this.#stopped = stopped;
    this.#endpoints = new Endpoints({ ...(options.endpoints ?? NO_ENDPOINTS), gateways: [], pubsubProviders: [] });
    this.#reportSoon = stateReporter(() => this.state(), options, stopped);
    this.#endpoints.waits.changes.listen(this.#reportSoon);
    this.#redialer = new Redialer({
      targetOf: (address) => this.#targetOf(address),
      onChange: this.#reportSoon,
      stopped,
    });
    this.finder = new PeerFinder({
      endpoints: this.#endpoints,
      network: options.network,
      stopped,
      isAtHand: (peer) => peer === this.#self.ID || this.#links.some((link) => link.peer === peer),
      dial: (addresses, signal) => this.#connect(addresses, signal),
      onAlone: (key) => this.announcer?.askToBeDialled(key),
    });
    this.#handOver = new HandOver({ tcp: own?.port, webSocket: own?.webSocketPort });
    const parts = { options, stopped, endpoints: this.#endpoints };
    const announcer = (this.announcer =
      own &&
      new Announcer({
        ...parts,
        privateKey: own.privateKey,
        addresses: () => this.presence.announced,
        lasting: () => own.store.holds.list('').map(({ cid }) => parseCid(cid)),
      }));
    this.presence = new Presence({
      ...parts,
      finder: this.finder,
      onChange: this.#reportSoon,
      engine: {
        id: () => this.#self.ID,
        links: () => this.#links,
        peersOf: (topic) => this.peersOf(topic, stopped),
        addresses: () => (this.#self.Addresses ?? []).map((address) => address.replace(/\/p2p\/[^/]+$/, '')),
      },
      own: own &&
        announcer && {
          announcer,
          keys: own.store.keys,
          privateKey: own.privateKey,
          enginePort: own.port,
          accept: (...visitor) => this.#handOver.accept(...visitor),
        },
    });
  }

  state(): NetworkState {
    const addresses = this.presence.addresses().map((address) => `${address}/p2p/${this.#self.ID}`);
    return {
      addresses,
      connectedCount: this.#connected.size,
      peers: this.#redialer.links(),
      exposure: exposureOf([...addresses, ...(this.#self.Addresses ?? [])]),
      endpoints: this.#endpoints.health(),
      waitingFor: this.#endpoints.waits.latest,
    };
  }

  setPeers(addresses: readonly string[]): void {
    this.#redialer.set(addresses);
  }

  async poll(): Promise<void> {
    const options = { signal: AbortSignal.any([this.#stopped, AbortSignal.timeout(POLL_TIMEOUT_MS)]) };
    const [self, { Peers }] = await Promise.all([
      this.#api.json(idSchema, 'id', {}, options),
      this.#api.json(peersSchema, 'swarm/peers', { direction: 'true' }, options),
    ]);
    const connected = new Set(Peers?.map(({ Peer }) => Peer));
    if ([...this.#connected].some((peer) => !connected.has(peer))) this.finder.hurry();
    [this.#self, this.#connected] = [self, connected];
    this.#links = linksOf(Peers ?? []).map((link) => this.#handOver.trace(link));
    this.#polled.emit();
  }

  /** Polls Kubo until the engine stops. Throws once Kubo no longer answers. */
  async watch(): Promise<void> {
    for (let silent = 0; !this.#stopped.aborted;) {
      await delay(POLL_MS, undefined, { ref: false });
      try {
        await this.poll();
        silent = 0;
        this.presence.noteLinks();
        this.#reportSoon();
      } catch (error) {
        if (++silent === MOST_FAILED_POLLS) throw error;
      }
    }
  }

  async peersOf(topic: string, signal?: AbortSignal): Promise<string[]> {
    return (await this.#api.json(stringsSchema, 'pubsub/peers', { arg: encodeTopic(topic) }, { signal })).Strings ?? [];
  }

  /** Waits until the topic has peers, and returns them. */
  async whenTopicHasPeer(topic: string, signal: AbortSignal): Promise<string[]> {
    for (let tries = 1; ; tries++) {
      const peers = await this.peersOf(topic, signal);
      if (peers.length > 0) return peers;
      this.finder.seekTopic(topic);
      await delay(backoffMs(tries, { firstMs: WAIT_MS, longestMs: POLL_MS }));
    }
  }

  /** Kubo cannot be made to ask its peers. But while the name's topic has a peer, Kubo holds the newest record sent. */
  async askPeersForName(name: string, signal: AbortSignal): Promise<NameValue> {
    const { topic } = parseIpnsName(name);
    const resolve = (): Promise<string | undefined> => this.#resolve(name, signal);
    // Resolving is what makes Kubo join the topic.
    if (!this.#met.has(name)) resolve().catch(() => undefined);
    for (;;) {
      const peers = await this.whenTopicHasPeer(topic, signal);
      if (peers.some((peer) => !this.#met.get(name)?.includes(peer))) await delay(FETCH_MS);
      this.#met.set(name, peers);
      const path = await resolve();
      if (path !== undefined) return parseNameValue(path);
      await delay(WAIT_MS);
    }
  }

  async whenNameMoves(name: string, from: string, signal: AbortSignal): Promise<string> {
    for (;;) {
      const cid = movedCid(await this.#resolve(name, signal), from);
      if (cid) return cid;
      await delay(RESOLVE_EVERY_MS, undefined, { signal });
    }
  }

  /** Resolves a name without recursion, since a board may delegate its address just once. */
  #resolve(name: string, signal: AbortSignal): Promise<string | undefined> {
    const query = { arg: name, nocache: 'true', recursive: 'false', timeout: '2s' };
    return this.#api
      .json(z.object({ Path: z.string() }), 'name/resolve', query, { signal })
      .then(({ Path }) => Path, nothingIfRefused);
  }

  #connect(addresses: readonly string[], signal: AbortSignal): Promise<unknown> {
    return this.#api.bytes(
      'swarm/connect',
      new URLSearchParams(addresses.map((address): [string, string] => ['arg', address])),
      { signal },
    );
  }

  #targetOf(address: string): DialTarget {
    const isConnected = (): boolean => this.#connected.has(idOf(address));
    return {
      isConnected,
      dial: async (signal) => {
        if (!isConnected()) await this.#connect([address], signal);
      },
      whenClosed: async (signal) => {
        // A new connection shows only at the next poll.
        do await this.#polled.next(signal);
        while (isConnected());
      },
      describeFailure: (error) =>
        messageOf(error).includes('refused') ? NOTHING_LISTENS : 'The peer could not be dialled.',
    };
  }
}
