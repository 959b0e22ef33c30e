import { circuitRelayTransport } from '@libp2p/circuit-relay-v2';
import { dcutr } from '@libp2p/dcutr';
import { ping } from '@libp2p/ping';
import type { Libp2pOptions } from 'libp2p';

interface RelayParts {
  listen: string[];
  transports: NonNullable<Libp2pOptions['transports']>;
  services: object;
}

/**
 * The libp2p parts with which two nodes meet at a relay and then try to connect directly. No board is read over the
 * relay itself, since gossipsub, fetch and bitswap refuse such a limited connection. Local mode does not load this file.
 */
export function relayParts(): RelayParts {
  return {
    // A slot is reserved on any connected peer that offers to relay.
    listen: ['/p2p-circuit'],
    transports: [circuitRelayTransport()],
    services: { holePunching: dcutr(), ping: ping() },
  };
}
