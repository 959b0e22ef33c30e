import { noise } from '@chainsafe/libp2p-noise';
import { yamux } from '@chainsafe/libp2p-yamux';
import { type Fetch, fetch } from '@libp2p/fetch';
import { type GossipSub, gossipsub } from '@libp2p/gossipsub';
import { identify, identifyPush } from '@libp2p/identify';
import type { Libp2p, PrivateKey } from '@libp2p/interface';
import { tcp } from '@libp2p/tcp';
import { webSockets } from '@libp2p/websockets';
import { multiaddr, type Multiaddr } from '@multiformats/multiaddr';
import { createLibp2p } from 'libp2p';
import { LIMITS } from '#shared/model/limits';
import type { Network } from '#shared/model/network';
import { Inbound, type InboundComponents } from './inbound';

export type Libp2pNode = Libp2p<{ pubsub: GossipSub; fetch: Fetch; inbound: Inbound }>;

export interface NodeOptions {
  privateKey: PrivateKey;
  network: Network;
  /** The addresses to tell peers, each ending in this node's id. Absent if the node takes no connections. */
  addresses?: () => string[];
  mayDial: (address: Multiaddr) => boolean;
}

/** Above what the listeners admit, since at this limit libp2p refuses newcomers and keeps idle connections. */
export const MOST_CONNECTIONS = LIMITS.inboundConnections + 200;
/** A reconnecting peer asks for the records of all its boards at once. */
const MAX_FETCH_STREAMS = 512;
/** Each handshake costs some milliseconds of key arithmetic. */
const HANDSHAKES_PER_ADDRESS_PER_SECOND = 20;
/** How long anything is kept about a peer that has gone. A stranger can come under a new key every time. */
const FORGET_PEER_MS = 60_000;

/** Makes a node, not yet started, that joins no DHT and has no bootstrap list: it talks to those it is told to dial. */
export async function createNode({ privateKey, network, addresses, mayDial }: NodeOptions): Promise<Libp2pNode> {
  const relays = network === 'public' && addresses ? (await import('./relays')).relayParts() : undefined;
  const node = await createLibp2p({
    start: false,
    privateKey,
    addresses: {
      listen: relays?.listen,
      announceFilter: (relayed) => [...(addresses?.() ?? []).map((address) => multiaddr(address)), ...relayed],
    },
    transports: [tcp(), webSockets(), ...(relays?.transports ?? [])],
    connectionEncrypters: [noise()],
    streamMuxers: [yamux({ maxInboundStreams: MAX_FETCH_STREAMS + 64 })],
    connectionGater: {
      denyDialMultiaddr: (address) => !mayDial(address),
      filterMultiaddrForPeer: (_peer, address) => mayDial(address),
    },
    // The pings make an idle peer send something, and `Traffic` closes the connection if it does not.
    connectionMonitor: { abortConnectionOnPingFailure: false },
    connectionManager: {
      // A resolver would look a `/dnsaddr` address up before the connection gater is asked.
      resolvers: {},
      maxConnections: MOST_CONNECTIONS,
      // libp2p's own limit of ten unfinished handshakes would let ten slow strangers keep everyone else out.
      maxIncomingPendingConnections: MOST_CONNECTIONS,
      inboundConnectionThreshold: HANDSHAKES_PER_ADDRESS_PER_SECOND,
      // Nodes on one machine share an address, and would share that limit.
      allow: ['/ip4/127.0.0.1'],
    },
    services: {
      ...relays?.services,
      inbound: (components: InboundComponents) => new Inbound(components),
      identify: identify(),
      // A starting Kubo takes connections before it speaks bitswap, and names that protocol later in a push.
      identifyPush: identifyPush(),
      fetch: fetch({ maxInboundStreams: MAX_FETCH_STREAMS, maxOutboundStreams: MAX_FETCH_STREAMS }),
      pubsub: gossipsub({
        emitSelf: true,
        allowPublishToZeroTopicPeers: true,
        // These penalties would silence honest peers: several behind one address, or one that restarts and
        // rejoins a topic before its back-off is over. Kubo does not score peers either.
        scoreParams: { IPColocationFactorWeight: 0, behaviourPenaltyWeight: 0, retainScore: FORGET_PEER_MS },
      }),
    },
  });
  node.addEventListener('peer:disconnect', ({ detail: peer }) => {
    const forget = (): void => {
      if (node.getConnections(peer).length === 0) node.peerStore.delete(peer).catch(() => undefined);
    };
    setTimeout(forget, FORGET_PEER_MS).unref();
  });
  return node;
}
