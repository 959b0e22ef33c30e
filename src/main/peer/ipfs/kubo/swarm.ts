import { setTimeout as delay } from 'node:timers/promises';
import { z } from 'zod';
import { FiveleafError, messageOf } from '#shared/model/errors';
import { movedCid, parseIpnsName, parseNameValue } from '../ipns-name';
import type { EngineOptions, NameValue, NetworkState } from '../engine';
import { encodeTopic } from '../pubsub-wire';
import { exposureOf } from '../services/addresses';
import { Endpoints, NO_ENDPOINTS } from '../services/endpoints';
import { PeerFinder } from '../services/peer-finder';
import { keyOfTopic } from '../services/trackers';
import { reporterOf } from '../state-reporter';
import type { KuboApi } from './api';

/** Kubo sends no events, so it is asked. */
const LOOK_MS = 500;
const WAIT_MS = 50;
const RESOLVE_EVERY_MS = 1_000;
const DIAL_MS = 10_000;
const MOST_SILENT_LOOKS = 4;
/** Kubo fetches a name's record from a peer just after it has met that peer on the name's topic. */
const FETCH_MS = 400;

const idSchema = z.object({ ID: z.string(), Addresses: z.array(z.string()).nullable() });
const peersSchema = z.object({ Peers: z.array(z.object({ Peer: z.string() })).nullish() });
const stringsSchema = z.object({ Strings: z.array(z.string()).nullish() });

const idOf = (address: string): string => address.slice(address.lastIndexOf('/') + 1);

function nothingIfRefused(error: unknown): undefined {
  if (error instanceof FiveleafError && error.code === 'refused') return undefined;
  throw error;
}

/** Kubo's connections: it watches them, keeps the named peers dialled, and waits for the peers of topics and names. */
export class Swarm {
  readonly finder: PeerFinder;
  readonly #api: KuboApi;
  readonly #stopped: AbortSignal;
  readonly #endpoints: Endpoints;
  readonly #reportSoon: () => void;
  /** Why each named peer's last dial failed. */
  readonly #problems = new Map<string, string>();
  readonly #dialling = new Set<string>();
  /** The peers that each name's topic had when it was last resolved. */
  readonly #met = new Map<string, string[]>();
  #named: readonly string[];
  #self: z.infer<typeof idSchema> = { ID: '', Addresses: [] };
  #connected = new Set<string>();

  constructor(api: KuboApi, options: EngineOptions, stopped: AbortSignal) {
    this.#api = api;
    this.#stopped = stopped;
    this.#named = options.peers;
    this.#endpoints = new Endpoints({ ...(options.endpoints ?? NO_ENDPOINTS), gateways: [], pubsubProviders: [] });
    this.#reportSoon = reporterOf(() => this.state(), options, stopped);
    this.#endpoints.waits.changes.listen(this.#reportSoon);
    this.finder = new PeerFinder({
      endpoints: this.#endpoints,
      network: options.network,
      stopped,
      isAtHand: (peer) => peer === this.#self.ID || this.#connected.has(peer),
      dial: (addresses, signal) => this.#connect(addresses, signal),
    });
  }

  state(): NetworkState {
    const addresses = this.#self.Addresses ?? [];
    return {
      addresses,
      connectedCount: this.#connected.size,
      peers: this.#named.map((address) => {
        const connected = this.#connected.has(idOf(address));
        return { address, connected, problem: connected ? undefined : this.#problems.get(address) };
      }),
      exposure: exposureOf(addresses),
      endpoints: this.#endpoints.health(),
      waitingFor: this.#endpoints.waits.latest,
    };
  }

  setPeers(addresses: readonly string[]): void {
    this.#named = addresses;
    this.#dialNamed();
  }

  async look(): Promise<void> {
    const options = { signal: AbortSignal.any([this.#stopped, AbortSignal.timeout(DIAL_MS)]) };
    const [self, { Peers }] = await Promise.all([
      this.#api.json(idSchema, 'id', {}, options),
      this.#api.json(peersSchema, 'swarm/peers', {}, options),
    ]);
    const connected = new Set(Peers?.map(({ Peer }) => Peer));
    if ([...this.#connected].some((peer) => !connected.has(peer))) this.finder.hurry();
    [this.#self, this.#connected] = [self, connected];
    this.#dialNamed();
  }

  /** Goes on until the engine stops, or fails once Kubo no longer answers. */
  async watch(): Promise<void> {
    for (let silent = 0; !this.#stopped.aborted;) {
      await delay(LOOK_MS, undefined, { ref: false });
      try {
        await this.look();
        silent = 0;
        this.#reportSoon();
      } catch (error) {
        if (++silent === MOST_SILENT_LOOKS) throw error;
      }
    }
  }

  async peersOf(topic: string, signal?: AbortSignal): Promise<string[]> {
    return (await this.#api.json(stringsSchema, 'pubsub/peers', { arg: encodeTopic(topic) }, { signal })).Strings ?? [];
  }

  /** Returns those peers. */
  async whenTopicHasPeer(topic: string, signal: AbortSignal): Promise<string[]> {
    for (let pauseMs = WAIT_MS; ; pauseMs = Math.min(pauseMs * 1.5, LOOK_MS)) {
      const peers = await this.peersOf(topic, signal);
      if (peers.length > 0) return peers;
      this.finder.seek(keyOfTopic(topic));
      await delay(pauseMs);
    }
  }

  /** Kubo cannot be made to ask its peers. But while it has one on the name's topic, what it holds is their newest. */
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

  readNameRecord(name: string, signal: AbortSignal): Promise<Uint8Array | undefined> {
    const query = { arg: `/ipns/${name}`, timeout: '2s' };
    return this.#api
      .json(z.object({ Extra: z.string() }), 'routing/get', query, { signal })
      .then(({ Extra }) => Buffer.from(Extra, 'base64'), nothingIfRefused);
  }

  /** One step only, since a board may delegate its address just once. */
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

  #dialNamed(): void {
    for (const address of this.#named) {
      if (this.#connected.has(idOf(address)) || this.#dialling.has(address)) continue;
      this.#dialling.add(address);
      void this.#connect([address], AbortSignal.any([this.#stopped, AbortSignal.timeout(DIAL_MS)]))
        .catch((error: unknown) =>
          this.#problems.set(
            address,
            messageOf(error).includes('refused')
              ? 'Nothing is listening at that address.'
              : 'The peer could not be dialled.',
          ),
        )
        .finally(() => this.#dialling.delete(address));
    }
  }
}
