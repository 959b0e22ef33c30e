import { setTimeout as delay } from 'node:timers/promises';
import { FiveleafError, messageOf } from '#shared/model/errors';
import type { IpfsEngine, NetworkState } from '../engine';
import { HeldFiles } from './content/held-files';
import { readFile } from './content/read-file';
import { startNetwork, type Network, type NetworkOptions } from './network';
import { contentCommands } from './rpc/content-commands';
import { filesCommands } from './rpc/files-commands';
import { nameCommands } from './rpc/name-commands';
import { networkCommands } from './rpc/network-commands';
import { pinCommands } from './rpc/pin-commands';
import { type RpcServer, startRpcServer } from './rpc/server';
import { openStore, type Store } from './store';

export interface EmbeddedEngineOptions extends NetworkOptions {
  folder: string;
  /** How long a block stays after it was last written, unpinned or released, for readers who are in mid-page. */
  garbageGraceMs?: number;
  garbageIntervalMs?: number;
}

const GARBAGE_GRACE_MS = 30 * 60_000;
const GARBAGE_INTERVAL_MS = 10 * 60_000;
/** Late enough to keep out of the way of starting boards. */
const FIRST_COLLECTION_MS = 10_000;

/** Starts an IPFS node in this process, made of Helia's parts, that answers the Kubo RPC calls of pkc-js. */
export async function startEmbeddedEngine(options: EmbeddedEngineOptions): Promise<IpfsEngine> {
  const store = openStore(options.folder, options.garbageGraceMs ?? GARBAGE_GRACE_MS);
  let network: Network | undefined;
  try {
    network = await startNetwork(store, options);
    const server = await startRpcServer({
      ...contentCommands(store, network.exchange),
      ...pinCommands(store, network.exchange),
      ...filesCommands(store),
      ...nameCommands(store.keys, network.names),
      ...networkCommands(network.node, network.topics),
    });
    return assemble(store, network, server, options);
  } catch (error) {
    await network?.stop();
    store.close();
    throw error;
  }
}

function assemble(store: Store, network: Network, server: RpcServer, options: EmbeddedEngineOptions): IpfsEngine {
  const held = new HeldFiles(store, network.exchange);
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
    whenTopicHasPeer: (topic, signal) => network.topics.whenHasPeer(topic, orStop(signal)),
    askPeersForName: (name, signal) => network.names.askPeers(name, orStop(signal)),
    beforeAnsweringFor: (name, catchUp) => network.names.beforeAnswering(name, catchUp),
    shareFile: (holder, name, bytes) => held.share(holder, name, bytes),
    whenFetchedByPeer: (cid, signal) => held.whenFetchedByPeer(cid, orStop(signal)),
    readFile: (path, { maxBytes, signal }) =>
      readFile(network.exchange, path, { maxBytes, excess: 'refuse', signal: orStop(signal) }),
    keep: (holder, cid, { maxBytes, signal }) => held.keep(holder, cid, { maxBytes, signal: orStop(signal) }),
    release: async (holder) => held.release(holder),
    holds: (prefix) => store.holds.list(prefix),
    stop: () => (stopped ??= stop()),
  };
}

async function collectGarbage(store: Store, options: EmbeddedEngineOptions, signal: AbortSignal): Promise<void> {
  const intervalMs = options.garbageIntervalMs ?? GARBAGE_INTERVAL_MS;
  for (let pauseMs = Math.min(FIRST_COLLECTION_MS, intervalMs); !signal.aborted; pauseMs = intervalMs) {
    try {
      await delay(pauseMs, undefined, { signal });
      const removed = await store.garbage.collect(signal);
      if (removed.length > 0) options.log(`Removed ${removed.length} blocks that were no longer needed.`);
    } catch (error) {
      if (!signal.aborted) options.log(`Could not collect garbage: ${messageOf(error)}`);
    }
  }
}
