import { autoNAT } from '@libp2p/autonat';
import { circuitRelayTransport } from '@libp2p/circuit-relay-v2';
import { dcutr } from '@libp2p/dcutr';
import { ping } from '@libp2p/ping';
import { uPnPNAT } from '@libp2p/upnp-nat';
import { webSockets } from '@libp2p/websockets';
import type { Libp2pOptions } from 'libp2p';

interface PublicFeatures {
  listen: string[];
  transports: NonNullable<Libp2pOptions['transports']>;
  services: object;
}

/** The libp2p parts that get a node past a home router (NAT). Local mode does not load this file. */
export function publicFeatures(): PublicFeatures {
  return {
    // A slot is reserved on any connected peer that offers to relay.
    listen: ['/p2p-circuit'],
    transports: [webSockets(), circuitRelayTransport()],
    services: {
      autoNAT: autoNAT(),
      holePunching: dcutr(),
      upnp: uPnPNAT(),
      ping: ping(),
    },
  };
}
