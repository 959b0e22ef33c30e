import { once } from 'node:events';
import { createServer } from 'node:net';
import { noise } from '@chainsafe/libp2p-noise';
import { yamux } from '@chainsafe/libp2p-yamux';
import { type Fetch, fetch } from '@libp2p/fetch';
import { type GossipSub, gossipsub } from '@libp2p/gossipsub';
import { identify } from '@libp2p/identify';
import type { Libp2p, PrivateKey } from '@libp2p/interface';
import { tcp } from '@libp2p/tcp';
import type { Multiaddr } from '@multiformats/multiaddr';
import { createLibp2p } from 'libp2p';

export type Libp2pNode = Libp2p<{ pubsub: GossipSub; fetch: Fetch }>;

export interface NodeOptions {
  privateKey: PrivateKey;
  host: string;
  /** Another is chosen if this one is taken. */
  port: number;
  mayDial: (address: Multiaddr) => boolean;
}

/** A reconnecting peer asks for the records of all its boards at once. */
const MAX_FETCH_STREAMS = 512;

export function listenHost(network: 'local' | 'public'): string {
  return network === 'public' ? '0.0.0.0' : '127.0.0.1';
}

/** Makes a node, not yet started, that has no means of finding peers: it talks to those it is told to dial. */
export async function createNode({ privateKey, host, port, mayDial }: NodeOptions): Promise<Libp2pNode> {
  return createLibp2p({
    start: false,
    privateKey,
    addresses: { listen: [`/ip4/${host}/tcp/${(await isFree(host, port)) ? port : 0}`] },
    transports: [tcp()],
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

export function listenPort(node: Libp2pNode): number {
  const parts = node.getMultiaddrs().flatMap((address) => address.getComponents());
  return Number(parts.find((part) => part.name === 'tcp')?.value ?? 0);
}

async function isFree(host: string, port: number): Promise<boolean> {
  const probe = createServer((socket) => socket.destroy()).listen(port, host);
  try {
    await once(probe, 'listening');
  } catch {
    return false;
  }
  await once(probe.close(), 'close');
  return true;
}
