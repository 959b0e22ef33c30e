import { once } from 'node:events';
import { createServer, type AddressInfo } from 'node:net';
import { noise } from '@chainsafe/libp2p-noise';
import { yamux } from '@chainsafe/libp2p-yamux';
import { type Fetch, fetch } from '@libp2p/fetch';
import { type GossipSub, gossipsub } from '@libp2p/gossipsub';
import { identify } from '@libp2p/identify';
import type { Libp2p, PrivateKey } from '@libp2p/interface';
import { tcp } from '@libp2p/tcp';
import type { Multiaddr } from '@multiformats/multiaddr';
import { createLibp2p } from 'libp2p';
import type { Network } from '#shared/model/network';

export type Libp2pNode = Libp2p<{ pubsub: GossipSub; fetch: Fetch }>;

export interface NodeOptions {
  privateKey: PrivateKey;
  network: Network;
  /** Another is chosen if this one is taken. With none, the node does not listen. */
  port: number | undefined;
  mayDial: (address: Multiaddr) => boolean;
}

/** A reconnecting peer asks for the records of all its boards at once. */
const MAX_FETCH_STREAMS = 512;

export function listenHost(network: Network): string {
  return network === 'public' ? '0.0.0.0' : '127.0.0.1';
}

/** Makes a node, not yet started, that joins no DHT and has no bootstrap list: it talks to those it is told to dial. */
export async function createNode({ privateKey, network, port, mayDial }: NodeOptions): Promise<Libp2pNode> {
  const host = listenHost(network);
  const wider =
    network === 'public' && port !== undefined ? (await import('./public-features')).publicFeatures() : undefined;
  const listen =
    port === undefined
      ? []
      : [`/ip4/${host}/tcp/${(await freePort(host, port)) === port ? port : 0}`, ...(wider?.listen ?? [])];
  return createLibp2p({
    start: false,
    privateKey,
    addresses: { listen },
    transports: [tcp(), ...(wider?.transports ?? [])],
    connectionEncrypters: [noise()],
    streamMuxers: [yamux()],
    connectionGater: {
      denyDialMultiaddr: (address) => !mayDial(address),
      filterMultiaddrForPeer: (_peer, address) => mayDial(address),
    },
    connectionManager: {
      // `/dnsaddr` would be looked up before the gate is asked.
      resolvers: {},
      // Nodes on one machine share an address, and would share its limit of five connections a second.
      allow: ['/ip4/127.0.0.1'],
    },
    services: {
      ...wider?.services,
      identify: identify(),
      fetch: fetch({ maxInboundStreams: MAX_FETCH_STREAMS, maxOutboundStreams: MAX_FETCH_STREAMS }),
      pubsub: gossipsub({
        emitSelf: true,
        allowPublishToZeroTopicPeers: true,
        // These would silence honest peers: several behind one address, or one that restarts and so rejoins a topic
        // before its back-off is over. Kubo does not score peers either.
        scoreParams: { IPColocationFactorWeight: 0, behaviourPenaltyWeight: 0 },
      }),
    },
  });
}

/** `wanted` if nothing listens there, or else any that is free. */
export async function freePort(host: string, wanted: number): Promise<number> {
  const probe = createServer((socket) => socket.destroy()).listen(wanted, host);
  try {
    await once(probe, 'listening');
  } catch (error) {
    if (wanted === 0) throw error;
    return freePort(host, 0);
  }
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), 'close');
  return port;
}

/** The first address is the one that was listened on, and not one that a router or a relay has added. */
export function listenPort(node: Libp2pNode): number {
  const parts = node.getMultiaddrs().flatMap((address) => address.getComponents());
  return Number(parts.find((part) => part.name === 'tcp')?.value ?? 0);
}
