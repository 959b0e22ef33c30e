import { isDeepStrictEqual } from 'node:util';
import type { NetworkState } from '../../engine';
import type { Store } from '../store';
import { BlockExchange } from './block-exchange';
import { createNode, type Libp2pNode, listenHost, listenPort } from './libp2p-node';
import { NamedPeers } from './named-peers';
import { Names } from './names';
import { Topics } from './topics';

export interface NetworkOptions {
  network: 'local' | 'public';
  peers: readonly string[];
  /** Called with each new state, but never before the engine has been returned or once it is stopping. */
  onNetworkChange(state: NetworkState): void;
  log(message: string): void;
}

export interface Network {
  node: Libp2pNode;
  exchange: BlockExchange;
  topics: Topics;
  names: Names;
  state(): NetworkState;
  setPeers(addresses: readonly string[]): void;
  stop(): Promise<void>;
}

export async function startNetwork(store: Store, options: NetworkOptions): Promise<Network> {
  const node: Libp2pNode = await createNode({
    ...(await store.keys.identity()),
    host: listenHost(options.network),
    mayDial: (address) => peers.includes(address),
  });
  const peers = new NamedPeers(node, reportSoon);
  const exchange = new BlockExchange(node, store, (message) => options.log(message));
  const topics = new Topics(node);
  const names = new Names({ node, topics, records: store.records });
  let reported: NetworkState | undefined;
  let stopped = false;

  function state(): NetworkState {
    return {
      addresses: node.getMultiaddrs().map(String),
      connectedCount: node.getPeers().length,
      peers: peers.links(),
    };
  }

  // libp2p tells of a connection before it has updated its own list of them.
  function reportSoon(): void {
    setImmediate(() => {
      if (stopped || isDeepStrictEqual(state(), reported)) return;
      reported = state();
      options.onNetworkChange(state());
    });
  }

  async function stop(): Promise<void> {
    stopped = true;
    peers.stop();
    names.stop();
    await exchange.stop();
    await node.stop();
  }

  try {
    // First, because a peer learns which protocols the node speaks once, as it connects.
    await exchange.start();
    await node.start();
    store.keys.rememberPort(listenPort(node));
    for (const key of store.keys.all()) names.own(key);
  } catch (error) {
    await stop();
    throw error;
  }
  node.addEventListener('connection:open', reportSoon);
  node.addEventListener('connection:close', reportSoon);
  node.addEventListener('self:peer:update', reportSoon);
  peers.set(options.peers);

  return { node, exchange, topics, names, state, setPeers: (addresses) => peers.set(addresses), stop };
}
