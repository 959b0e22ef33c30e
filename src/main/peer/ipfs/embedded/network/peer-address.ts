import type { PeerId } from '@libp2p/interface';
import { peerIdFromString } from '@libp2p/peer-id';
import { type Multiaddr, multiaddr } from '@multiformats/multiaddr';

export interface PeerAddress {
  multiaddr: Multiaddr;
  peer: PeerId | undefined;
}

const DIALLABLE = /^\/(?:ip4|ip6|dns|dns4|dns6)\/[^/]+\/tcp\/\d+(?:\/wss|\/tls\/ws)?(?:\/p2p\/([^/]+))?$/;

/** Returns nothing unless the text is a TCP or secure WebSocket multiaddr, which is all that the node can dial. */
export function parsePeerAddress(text: string): PeerAddress | undefined {
  try {
    const address = multiaddr(text.trim());
    const match = DIALLABLE.exec(address.toString());
    if (match === null) return undefined;
    return { multiaddr: address, peer: match[1] === undefined ? undefined : peerIdFromString(match[1]) };
  } catch {
    return undefined;
  }
}

/** A multiaddr without the peer's id, which libp2p adds and drops as it sees fit. */
export function endpointOf(address: Multiaddr): string {
  return address.toString().replace(/\/p2p\/[^/]+$/, '');
}
