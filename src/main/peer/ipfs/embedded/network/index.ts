import { type Multiaddr, multiaddr } from '@multiformats/multiaddr';
import type { EngineOptions, NetworkState } from '../../engine';
import type { Link } from '../../reachability/dial-ins';
import { Presence } from '../../reachability/presence';
import { Redialer } from '../../redialer';
import { exposureOf, mayDialStranger } from '../../services/addresses';
import { Announcer } from '../../services/announcer';
import { Endpoints, NO_ENDPOINTS } from '../../services/endpoints';
import { type BoardRecordFormat, Gateways } from '../../services/gateways';
import { PeerFinder } from '../../services/peer-finder';
import { stateReporter } from '../../state-reporter';
import { parseCid } from '../../block-format';
import type { IpfsStore } from '../../store';
import { BlockExchange } from './block-exchange';
import { libp2pTarget } from './dial-target';
import { createNode, type Libp2pNode } from './libp2p-node';
import { Names } from './names';
import { endpointOf } from './peer-address';
import { Topics } from './topics';

/** How long peers get before a gateway or a pubsub provider is used. */
const PEERS_FIRST_MS = 3_000;
const ENFORCE_BUDGET_MS = 1_000;

export interface NetworkOptions extends EngineOptions {
  /** If set, the node neither listens nor dials, and uses only gateways and pubsub providers. */
  gatewayOnly?: boolean;
  /** Needed to read boards through gateways. */
  boardRecords?: BoardRecordFormat;
}

export interface EmbeddedNetwork {
  node: Libp2pNode;
  exchange: BlockExchange;
  topics: Topics;
  names: Names;
  announcer: Announcer;
  presence: Presence;
  gateways: Gateways;
  state(): NetworkState;
  setPeers(addresses: readonly string[]): void;
  stop(): Promise<void>;
}

export async function startNetwork(store: IpfsStore, options: NetworkOptions): Promise<EmbeddedNetwork> {
  const { network, gatewayOnly = false } = options;
  const endpoints = new Endpoints(options.endpoints ?? NO_ENDPOINTS);
  const stopping = new AbortController();
  const stopped = stopping.signal;
  const reportSoon = stateReporter(state, options, stopped);
  const { privateKey } = await store.keys.identity();
  const meetsStrangers = network === 'public' || endpoints.has('trackers');
  const node: Libp2pNode = await createNode({
    privateKey,
    network,
    addresses: gatewayOnly ? undefined : addresses,
    mayDial: (address) =>
      !gatewayOnly && (isNamed(address) || (meetsStrangers && mayDialStranger(network, address.toString()))),
  });
  const id = node.peerId.toString();
  const peers = new Redialer({ targetOf: (address) => libp2pTarget(node, address), onChange: reportSoon, stopped });
  const isNamed = (address: Multiaddr): boolean =>
    peers.targets().some(({ endpoint }) => endpoint === endpointOf(address));
  const finder = new PeerFinder({
    endpoints,
    network,
    stopped,
    isAtHand: (peer) =>
      peer === id || node.getConnections().some((each) => !each.limits && each.remotePeer.toString() === peer),
    onAlone(key) {
      presence.expectDials();
      announcer.askToBeDialled(key);
    },
    dial: async (found, signal) =>
      node.dial(
        found.map((address) => multiaddr(address)),
        { signal },
      ),
  });
  const gateways = new Gateways(endpoints, (cid, block) => store.blocks.put(cid, block), options.boardRecords);
  const helpers = { endpoints, finder, gateways, stopped, peersFirstMs: gatewayOnly ? 0 : PEERS_FIRST_MS };
  const exchange = new BlockExchange(node, store, (message) => options.log(message), helpers);
  const topics = new Topics(node, helpers);
  const names = new Names({ node, topics, records: store.records, ...helpers });
  const announcer = new Announcer({
    endpoints,
    privateKey,
    stopped,
    addresses: () => presence.announced,
    lasting: () => store.holds.list('').map(({ cid }) => parseCid(cid)),
  });
  const { inbound } = node.services;
  let relayed: string[] = [];
  const presence: Presence = new Presence({
    options,
    endpoints,
    finder,
    stopped,
    onChange: reportSoon,
    engine: {
      id: () => id,
      links: () => linksOf(node),
      peersOf: async (topic) => topics.peers(topic).map(String),
      addresses: () => relayed,
    },
    own: gatewayOnly ? undefined : { keys: store.keys, privateKey, announcer, accept: inbound.accept.bind(inbound) },
  });
  const enforcing = setInterval(() => inbound.budget.enforce(node.getConnections()), ENFORCE_BUDGET_MS).unref();
  const setPeers = (named: readonly string[]): void => peers.set(gatewayOnly ? [] : named);

  function addresses(): string[] {
    return presence.addresses().map((address) => `${address}/p2p/${id}`);
  }

  function state(): NetworkState {
    return {
      addresses: addresses(),
      connectedCount: node.getPeers().length,
      peers: peers.links(),
      exposure: exposureOf([...addresses(), ...relayed]),
      endpoints: endpoints.health(),
      waitingFor: endpoints.waits.latest,
    };
  }

  async function stop(): Promise<void> {
    stopping.abort();
    clearInterval(enforcing);
    names.stop();
    await exchange.stop();
    await Promise.all([node.stop(), presence.whenStopped()]);
    presence.closeConnections();
  }

  try {
    // Bitswap starts before the node, so that a peer learns of it as it connects, and need not wait for a push.
    await exchange.start();
    await node.start();
    for (const key of store.keys.all()) names.own(key);
    await presence.start();
  } catch (error) {
    await stop();
    throw error;
  }
  for (const event of ['connection:open', 'connection:close'] as const) node.addEventListener(event, reportSoon);
  node.addEventListener('connection:open', () => presence.noteLinks());
  node.addEventListener('peer:disconnect', () => finder.hurry());
  node.addEventListener('self:peer:update', () => {
    relayed = node.getMultiaddrs().flatMap((address) => (isRelayed(address) ? endpointOf(address) : []));
  });
  endpoints.waits.changes.listen(reportSoon);
  setPeers(options.peers);

  return { node, exchange, topics, names, announcer, presence, gateways, state, setPeers, stop };
}

function isRelayed(address: Multiaddr): boolean {
  return address.toString().includes('/p2p-circuit');
}

function linksOf(node: Libp2pNode): Link[] {
  return node
    .getConnections()
    .filter(({ remoteAddr, status }) => status === 'open' && !isRelayed(remoteAddr))
    .map(({ remotePeer, remoteAddr, direction }) => ({
      peer: remotePeer.toString(),
      address: endpointOf(remoteAddr),
      isInbound: direction === 'inbound',
    }));
}
