import { z } from 'zod';
import type { ApiSettings } from './chan-api';
import type { Problem } from './errors';
import type { EndpointHealth, Engine, Exposure, Network, NetworkSettings, Step } from './network';
import type { Preferences } from './preferences';
import { mediaLevelSchema } from './saved';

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
  exposure: Exposure;
  endpoints: EndpointHealth[];
  waitingFor?: Step;
}

export interface NodeStatus extends NetworkState {
  network: Network;
  /** The environment decides `network`, whatever the setting says. */
  networkIsFixed: boolean;
  engine: Engine;
  /** Some board has been asked for, and has neither answered nor been given up on. */
  isConnecting: boolean;
  /** The peer process. It is `stopped` until something needs the network, and `restarting` after it died. */
  peer: 'stopped' | 'starting' | 'running' | 'restarting';
  /** Why the peer last died, while it is `restarting`. */
  problem?: Problem;
  /** Addresses of the boards that this node hosts. */
  hosted: string[];
  /** The hosted boards that could not start. */
  failed: string[];
  /** The hosted boards that their owner has stopped. */
  stopped: string[];
  /** Addresses of the other owners' boards that this node seeds. */
  seeded: string[];
  /** Whether a window or `fiveleaf serve` keeps Fiveleaf running. */
  isResident: boolean;
  /** Faults in this node's ports or certificate. */
  warnings: string[];
  /** The user's address, which an owner needs to give them a role. */
  identity: string;
}

export const savingSettingsSchema = z.object({
  /** The default media level for saving a thread. */
  saveMedia: mediaLevelSchema,
  saveOwnThreads: z.boolean(),
  /** A saved post is emptied when its board says that it was deleted, instead of being kept. */
  honourDeletions: z.boolean(),
  /** The size of the cache of posts and files that are not saved. */
  cacheMegabytes: z.int().min(1, 'The cache holds at least 1 MB.').max(10_000_000),
});

export type SavingSettings = z.infer<typeof savingSettingsSchema>;

export interface Settings extends SavingSettings, NetworkSettings, Preferences, ApiSettings {
  /** Multiaddrs that the node keeps dialling. */
  peers: string[];
  /** The host name in links to attached files. Fiveleaf never contacts it; other clients do. */
  linkGateway: string;
}
