import { z } from 'zod';
import type { Problem } from './errors';

export const networkSchema = z.enum(['local', 'public']);
export type Network = z.infer<typeof networkSchema>;

export interface PeerLink {
  address: string;
  connected: boolean;
  /** Why the last dial failed, while not connected. */
  problem?: string;
}

export interface NetworkState {
  /** Where others can dial this node; each ends in `/p2p/<peer id>`. */
  addresses: string[];
  /** All open connections, whoever dialled. */
  connectedCount: number;
  /** The peers that the user named. */
  peers: PeerLink[];
}

export interface NodeStatus extends NetworkState {
  network: Network;
  /** The peer process. It is `stopped` until something needs the network, and `restarting` after it died. */
  peer: 'stopped' | 'starting' | 'running' | 'restarting';
  /** Why the peer last died, while it is `restarting`. */
  problem?: Problem;
  /** Addresses of the boards that this node hosts. */
  hosted: string[];
  /** Those of them that could not start. */
  failed: string[];
  /** Those that their owner has stopped. */
  stopped: string[];
  /** The user's address, which an owner needs to give them a role. */
  identity: string;
}

export interface Settings {
  /** Multiaddrs that the node keeps dialling. */
  peers: string[];
  /** The host name in links to attached files. Fiveleaf never contacts it; other clients do. */
  linkGateway: string;
}
