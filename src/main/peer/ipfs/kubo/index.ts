import { peerIdFromPrivateKey } from '@libp2p/peer-id';
import { FiveleafError, messageOf } from '#shared/model/errors';
import { LISTENING_DEFAULTS } from '#shared/model/listening';
import { parseCid } from '../block-format';
import { HeldFiles } from '../content/held-files';
import { readFile } from '../content/read-file';
import { parseIpnsName } from '../ipns-name';
import { freePort, listenHost } from '../listen-address';
import { certificateSource } from '../reachability/web-sockets';
import { openIpfsStore, type IpfsStore } from '../store';
import { collectGarbage, GARBAGE_GRACE_MS } from '../store/collect-garbage';
import type { EngineOptions, IpfsEngine } from '../engine';
import { KuboApi } from './api';
import { blocksOfKubo } from './blocks';
import { startDaemon, type Daemon } from './daemon';
import { startFront } from './front';
import { Mirror } from './mirror';
import { ServedNames } from './served-names';
import { Swarm, type OwnKubo } from './swarm';

/** How often to run Kubo's garbage collection, which pkc-js hardly ever does. */
const COLLECT_MS = 3_600_000;

export interface KuboEngineOptions extends EngineOptions {
  /** The URL of a running Kubo, whose config is left alone, or else the program to start and the folder of its repo. */
  kubo: { url: string } | { program: string; repo: string };
  /** Called if Kubo goes away. The engine is then of no more use. */
  onLost(cause: string): void;
}

type Started = Daemon & OwnKubo;

async function startOwn(
  store: IpfsStore,
  options: EngineOptions,
  kubo: { program: string; repo: string },
): Promise<Started> {
  const { network, peers, endpoints, listening = LISTENING_DEFAULTS } = options;
  const { privateKey, port: remembered } = await store.keys.identity();
  const ports: Pick<OwnKubo, 'port' | 'webSocketPort'> = { port: 0 };
  const daemon = await startDaemon({
    ...kubo,
    log: (message) => options.log(message),
    async plan() {
      ports.port = await freePort(listenHost(network), listening.peerPort || remembered);
      if (certificateSource(listening)) ports.webSocketPort = await freePort('127.0.0.1', 0);
      return { ...ports, network, peers, privateKey, trackers: endpoints?.trackers ?? [] };
    },
  });
  return { ...daemon, ...ports, store, privateKey };
}

export async function startKuboEngine(options: KuboEngineOptions): Promise<IpfsEngine> {
  const { kubo } = options;
  const store = openIpfsStore(options.folder, GARBAGE_GRACE_MS);
  const stopping = new AbortController();
  let daemon: Started | undefined;
  try {
    const api = 'url' in kubo ? new KuboApi(kubo.url) : (daemon = await startOwn(store, options, kubo)).api;
    return await assemble({ store, api, daemon, stopping }, options);
  } catch (error) {
    stopping.abort();
    await daemon?.stop();
    store.close();
    throw error;
  }
}

interface Parts {
  store: IpfsStore;
  api: KuboApi;
  daemon: Started | undefined;
  stopping: AbortController;
}

async function assemble({ store, api, daemon, stopping }: Parts, options: KuboEngineOptions): Promise<IpfsEngine> {
  const orStop = (signal: AbortSignal): AbortSignal => AbortSignal.any([signal, stopping.signal]);
  const swarm = new Swarm(api, options, daemon, stopping.signal);
  const mirror = new Mirror(api, store, peerIdFromPrivateKey((await store.keys.identity()).privateKey).toString());
  const names = new ServedNames(api, store.records);
  await swarm.poll();
  await api.bytes('pubsub/ls').catch((error: unknown) => {
    if (error instanceof FiveleafError && error.code === 'unreachable') throw error;
    throw new FiveleafError(
      'unsupported',
      `This Kubo cannot carry boards. Set Pubsub.Enabled and Ipns.UsePubsub in its config (${messageOf(error)}).`,
    );
  });
  swarm.setPeers(options.peers);
  await mirror.reconcile();
  await swarm.presence.start();
  const front = await startFront(api, (cids) => swarm.announcer?.add(cids));

  const source = blocksOfKubo(api, store);
  const held = new HeldFiles(store, source, (cid) => mirror.offer(cid).then(() => swarm.announcer?.add([cid])));
  const lose = (cause: string): void => (stopping.signal.aborted ? undefined : options.onLost(cause));
  swarm.watch().catch((error: unknown) => lose(messageOf(error)));
  void daemon?.lost.then(lose);
  const collecting = collectGarbage(store, options, stopping.signal);
  const collector =
    daemon &&
    setInterval(
      () =>
        void api
          .bytes('repo/gc', { quiet: 'true' }, { signal: stopping.signal })
          .catch((error: unknown) => options.log(messageOf(error))),
      COLLECT_MS,
    ).unref();
  let stopped: Promise<void> | undefined;

  async function stop(): Promise<void> {
    stopping.abort(new FiveleafError('unreachable', 'The IPFS node has stopped.'));
    clearInterval(collector);
    swarm.presence.closeConnections();
    await Promise.all([front.close(), collecting, daemon?.stop(), swarm.presence.whenStopped()]).finally(() =>
      store.close(),
    );
  }

  return {
    rpc: { url: front.url, authorization: front.authorization },
    network: () => swarm.state(),
    setPeers: (addresses) => swarm.setPeers(addresses),
    carry: (address, board, until) => swarm.presence.carry(address, board, until),
    whenTopicHasPeer: (topic, signal) => swarm.whenTopicHasPeer(topic, orStop(signal)).then(() => undefined),
    askPeersForName: (name, signal) => swarm.askPeersForName(name, orStop(signal)),
    whenNameMoves: (name, from, signal) => swarm.whenNameMoves(name, from, orStop(signal)),
    readNameRecord: (name, signal) => names.read(name, orStop(signal)),
    serveName: (name, signal) => names.serve(name, orStop(signal)),
    countFollowers: async (name) => (await swarm.peersOf(parseIpnsName(name).topic)).length,
    // Kubo answers its peers' name lookups by itself, and has no hook to delay them.
    beforeAnsweringFor: () => undefined,
    shareFile: (holder, name, bytes) => held.share(holder, name, bytes),
    whenFetchedByPeer: (cid, signal) => mirror.whenFetchedByPeer(cid, orStop(signal)),
    readFile: (path, transfer) =>
      readFile(source, path, { ...transfer, excess: 'refuse', signal: orStop(transfer.signal) }),
    askGateways: () => [],
    keep: (holder, cid, transfer) => held.keep(holder, cid, { ...transfer, signal: orStop(transfer.signal) }),
    async release(holder) {
      const hold = store.holds.get(holder);
      held.release(holder);
      if (hold) await mirror.update(parseCid(hold.cid));
    },
    erase: (cids) => held.erase(cids, stopping.signal),
    holds: (prefix) => store.holds.list(prefix),
    stop: () => (stopped ??= stop()),
  };
}
