import { once } from 'node:events';
import type { Connection, Libp2p } from '@libp2p/interface';
import { messageOf } from '#shared/model/errors';
import { type DialTarget, NOTHING_LISTENS } from '../../redialer';
import { endpointOf, parsePeerAddress } from './peer-address';

export interface Libp2pTarget extends DialTarget {
  /** The peer's host and port, as a multiaddr. */
  endpoint: string;
}

/** Returns the way for libp2p to dial an address, or a sentence that says why it cannot. */
export function libp2pTarget(node: Libp2p, text: string): Libp2pTarget | string {
  const address = parsePeerAddress(text);
  if (address === undefined) return 'This is not a TCP multiaddr such as /ip4/127.0.0.1/tcp/4001/p2p/12D3Koo…';
  if (address.peer?.equals(node.peerId)) return 'This is the address of this very node.';
  let connection: Connection | undefined;
  return {
    endpoint: endpointOf(address.multiaddr),
    isConnected() {
      // An address may lack the peer's id, which is then learnt from the first connection.
      const id = connection?.remotePeer ?? address.peer;
      return id !== undefined && node.getConnections(id).some(({ status }) => status === 'open');
    },
    async dial(signal) {
      connection = await node.dial(address.multiaddr, { signal });
    },
    async whenClosed(signal) {
      if (connection?.status === 'open') await once(connection, 'close', { signal });
    },
    describeFailure,
    hangUp() {
      if (connection?.direction === 'outbound') connection.close().catch((error: Error) => connection?.abort(error));
    },
  };
}

function describeFailure(error: unknown): string {
  const message = messageOf(error);
  if (message.includes('ECONNREFUSED')) return NOTHING_LISTENS;
  if (message.includes('does not match expected')) return 'A different node is listening at that address.';
  if (/timeout|timed out|aborted/i.test(message)) return 'The peer did not answer in time.';
  return message;
}
