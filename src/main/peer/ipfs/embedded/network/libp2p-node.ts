import { noise } from '@chainsafe/libp2p-noise';
import { yamux } from '@chainsafe/libp2p-yamux';
import { type Fetch, fetch } from '@libp2p/fetch';
import { type GossipSub, gossipsub } from '@libp2p/gossipsub';
import { identify, identifyPush } from '@libp2p/identify';
import type { Libp2p, PrivateKey } from '@libp2p/interface';
import { tcp } from '@libp2p/tcp';
import type { Multiaddr } from '@multiformats/multiaddr';
import { createLibp2p } from 'libp2p';
import type { Network } from '#shared/model/network';
import { freePort, listenHost } from '../../listen-address';

export type Libp2pNode = Libp2p<{ pubsub: GossipSub; fetch: Fetch }>;

export interface NodeOptions {
  privateKey: PrivateKey;
  network: Network;
  /** The port to listen on. Another is chosen if it is taken. With no port, the node does not listen. */
  port: number | undefined;
  mayDial: (address: Multiaddr) => boolean;
}

/** A reconnecting peer asks for the records of all its boards at once. */
const MAX_FETCH_STREAMS = 512;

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
      // A resolver would look a `/dnsaddr` address up before the connection gater is asked.
      resolvers: {},
      // Nodes on one machine share an address, and would share its limit of five connections a second.
      allow: ['/ip4/127.0.0.1'],
    },
    services: {
      ...wider?.services,
      identify: identify(),
      // A starting Kubo takes connections before it speaks bitswap, and names that protocol later in a push.
      identifyPush: identifyPush(),
      fetch: fetch({ maxInboundStreams: MAX_FETCH_STREAMS, maxOutboundStreams: MAX_FETCH_STREAMS }),
      pubsub: gossipsub({
        emitSelf: true,
        allowPublishToZeroTopicPeers: true,
        // These penalties would silence honest peers: several behind one address, or one that restarts and
        // rejoins a topic before its back-off is over. Kubo does not score peers either.
        scoreParams: { IPColocationFactorWeight: 0, behaviourPenaltyWeight: 0 },
      }),
    },
  });
}

/** The port that the node listens on. It is in the first address: later ones may come from a router or a relay. */
export function listenPort(node: Libp2pNode): number {
  const parts = node.getMultiaddrs().flatMap((address) => address.getComponents());
  return Number(parts.find((part) => part.name === 'tcp')?.value ?? 0);
}
