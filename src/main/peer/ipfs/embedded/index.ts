import { FiveleafError } from '#shared/model/errors';
import type { IpfsEngine, NetworkState } from '../engine';
import { HeldFiles } from '../content/held-files';
import { readFile } from '../content/read-file';
import { startNetwork, type EmbeddedNetwork, type NetworkOptions } from './network';
import { parseIpnsName } from '../ipns-name';
import { contentCommands } from './rpc/content-commands';
import { filesCommands } from './rpc/files-commands';
import { nameCommands } from './rpc/name-commands';
import { networkCommands } from './rpc/network-commands';
import { pinCommands } from './rpc/pin-commands';
import { type RpcServer, startRpcServer } from '../rpc-server/server';
import { openIpfsStore, type IpfsStore } from '../store';
import { collectGarbage, GARBAGE_GRACE_MS } from '../store/collect-garbage';

export interface EmbeddedEngineOptions extends NetworkOptions {
  /** How long a block is kept after it was last written, unpinned or released, so that readers can finish a page. */
  garbageGraceMs?: number;
  garbageIntervalMs?: number;
}

/** Starts an IPFS node in this process, made of Helia's parts, that answers the Kubo RPC calls of pkc-js. */
export async function startEmbeddedEngine(options: EmbeddedEngineOptions): Promise<IpfsEngine> {
  const store = openIpfsStore(options.folder, options.garbageGraceMs ?? GARBAGE_GRACE_MS);
  let network: EmbeddedNetwork | undefined;
  try {
    network = await startNetwork(store, options);
    const server = await startRpcServer({
      ...contentCommands(store, network.exchange),
      ...pinCommands(store, network.exchange),
      ...filesCommands(store),
      ...nameCommands(store.keys, network.names),
      ...networkCommands(network.node, network.topics, network.announcer),
    });
    return assemble(store, network, server, options);
  } catch (error) {
    await network?.stop();
    store.close();
    throw error;
  }
}

function assemble(
  store: IpfsStore,
  network: EmbeddedNetwork,
  server: RpcServer,
  options: EmbeddedEngineOptions,
): IpfsEngine {
  const held = new HeldFiles(store, network.exchange, async (cid) => network.announcer.add([cid]));
  const stopping = new AbortController();
  const orStop = (signal: AbortSignal): AbortSignal => AbortSignal.any([signal, stopping.signal]);
  const collecting = collectGarbage(store, options, stopping.signal);
  let stopped: Promise<void> | undefined;

  async function stop(): Promise<void> {
    stopping.abort(new FiveleafError('unreachable', 'The IPFS node has stopped.'));
    try {
      await Promise.all([server.close(), collecting]);
      await network.stop();
    } finally {
      store.close();
    }
  }

  return {
    rpc: { url: server.url, authorization: server.authorization },
    network: (): NetworkState => network.state(),
    setPeers: (addresses) => network.setPeers(addresses),
    carry: (address, board, until) => network.presence.carry(address, board, until),
    whenTopicHasPeer: (topic, signal) => network.topics.whenHasPeer(topic, orStop(signal)),
    askPeersForName: (name, signal, moved) => network.names.askPeers(name, orStop(signal), moved),
    whenNameMoves: (name, from, signal) => network.names.whenMoved(name, from, orStop(signal)),
    readNameRecord: async (name) => store.records.current(parseIpnsName(name).id)?.bytes,
    serveName: async (name) => network.names.serve(name),
    countFollowers: async (name) => network.topics.peers(parseIpnsName(name).topic).length,
    beforeAnsweringFor: (name, catchUp) => network.names.beforeAnswering(name, catchUp),
    shareFile: (holder, name, bytes) => held.share(holder, name, bytes),
    whenFetchedByPeer: (cid, signal) =>
      held.whenFetchedByPeer(cid, orStop(signal)).then(() => network.exchange.whenFlushed(orStop(signal))),
    readFile: (path, transfer) =>
      readFile(network.exchange, path, { ...transfer, excess: 'refuse', signal: orStop(transfer.signal) }),
    askGateways: (path, { maxBytes, signal }) => network.gateways.fetchPath(path, maxBytes, orStop(signal)),
    keep: (holder, cid, transfer) => held.keep(holder, cid, { ...transfer, signal: orStop(transfer.signal) }),
    release: async (holder) => held.release(holder),
    erase: (cids) => held.erase(cids, stopping.signal),
    holds: (prefix) => store.holds.list(prefix),
    stop: () => (stopped ??= stop()),
  };
}
