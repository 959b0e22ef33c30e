import type { TrackerListing } from '#shared/model/reachability';

// What the peer has seen of the ways into this node. The core makes each board's verdict from it.

export type IpFamily = 'ip4' | 'ip6';

export interface Seeder {
  id: string;
  /** Whether this node has opened a secure WebSocket at an address that a tracker lists for the seeder. */
  takesBrowsers: boolean;
}

export interface BoardEvidence {
  trackers: (TrackerListing & { hasWebSocket: boolean })[];
  /** Peers on both of the board's topics, which this node has reached at the address that a tracker lists. */
  seeders: Seeder[];
}

export type RouterState = 'unasked' | 'searching' | 'none' | 'mapped' | 'refused' | 'behind-another';

export interface WebSocketEvidence {
  /** `faulty` has a warning that says why. `fetching` waits for a certificate from AutoTLS. */
  state: 'off' | 'fetching' | 'faulty' | 'listening';
  port?: number;
}

export interface ReachEvidence {
  /** The TCP port that others dial. */
  port?: number;
  /** Whether this computer has a public IPv4 or IPv6 address of its own. */
  publicFamilies: IpFamily[];
  /** Set if `publicHost` is a name that does not exist, or leads to none of this node's known public addresses. */
  hostFault?: 'unknown' | 'elsewhere';
  router: RouterState;
  webSocket: WebSocketEvidence;
  /** By which means a node outside the owner's network has lately dialled in. IPv4 is named if both families have. */
  dialledIn: { tcp?: IpFamily; webSocket?: IpFamily };
  warnings: string[];
  boards: Record<string, BoardEvidence>;
}
