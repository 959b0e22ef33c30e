import { type Multiaddr, multiaddr } from '@multiformats/multiaddr';
import type { EngineOptions, NetworkState } from '../../engine';
import { Redialer } from '../../redialer';
import { exposureOf, mayDialStranger } from '../../services/addresses';
import { Announcer } from '../../services/announcer';
import { Endpoints, NO_ENDPOINTS } from '../../services/endpoints';
import { type BoardRecordFormat, Gateways } from '../../services/gateways';
import { PeerFinder } from '../../services/peer-finder';
import { keyOfTopic } from '../../services/trackers';
import { stateReporter } from '../../state-reporter';
import { parseCid } from '../../block-format';
import type { IpfsStore } from '../../store';
import { BlockExchange } from './block-exchange';
import { libp2pTarget } from './dial-target';
import { createNode, type Libp2pNode, listenPort } from './libp2p-node';
import { Names } from './names';
import { endpointOf } from './peer-address';
import { Topics } from './topics';

/** How long peers get before a gateway or a pubsub provider is used. */
const PEERS_FIRST_MS = 3_000;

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
  const { privateKey, port } = await store.keys.identity();
  const meetsStrangers = network === 'public' || endpoints.has('trackers');
  const node: Libp2pNode = await createNode({
    privateKey,
    network,
    port: gatewayOnly ? undefined : port,
    mayDial: (address) =>
      !gatewayOnly && (isNamed(address) || (meetsStrangers && mayDialStranger(network, address.toString()))),
  });
  const addresses = (): string[] => node.getMultiaddrs().map(String);
  const peers = new Redialer({ targetOf: (address) => libp2pTarget(node, address), onChange: reportSoon, stopped });
  const isNamed = (address: Multiaddr): boolean =>
    peers.targets().some(({ endpoint }) => endpoint === endpointOf(address));
  const finder = new PeerFinder({
    endpoints,
    network,
    stopped,
    isAtHand: (id) => [node.peerId, ...node.getPeers()].some((peer) => peer.toString() === id),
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
    // Nobody else has any use for the addresses inside the user's own network.
    addresses: () => addresses().filter((address) => mayDialStranger(network, address)),
    lasting: () => [...names.ownTopics().map(keyOfTopic), ...store.holds.list('').map(({ cid }) => parseCid(cid))],
  });
  const setPeers = (named: readonly string[]): void => peers.set(gatewayOnly ? [] : named);

  function state(): NetworkState {
    return {
      addresses: addresses(),
      connectedCount: node.getPeers().length,
      peers: peers.links(),
      exposure: exposureOf(addresses()),
      endpoints: endpoints.health(),
      announced: announcer.announced,
      waitingFor: endpoints.waits.latest,
    };
  }

  async function stop(): Promise<void> {
    stopping.abort();
    names.stop();
    await exchange.stop();
    await node.stop();
  }

  try {
    // Bitswap starts before the node, so that a peer learns of it as it connects, and need not wait for a push.
    await exchange.start();
    await node.start();
    if (!gatewayOnly) store.keys.rememberPort(listenPort(node));
    for (const key of store.keys.all()) names.own(key);
  } catch (error) {
    await stop();
    throw error;
  }
  for (const event of ['connection:open', 'connection:close', 'self:peer:update'] as const)
    node.addEventListener(event, reportSoon);
  node.addEventListener('peer:disconnect', () => finder.hurry());
  node.addEventListener('self:peer:update', () => announcer.renew());
  endpoints.waits.changes.listen(reportSoon);
  setPeers(options.peers);
  announcer.renew();

  return { node, exchange, topics, names, announcer, gateways, state, setPeers, stop };
}
