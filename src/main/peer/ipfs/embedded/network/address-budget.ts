import type { Connection } from '@libp2p/interface';
import { LRUCache } from 'lru-cache';
import { LIMITS } from '#shared/model/limits';
import { addressGroup, isLoopback } from '../../reachability/gate';
import { ipOf } from '../../reachability/own-addresses';

type Held = Pick<Connection, 'remoteAddr' | 'streams' | 'abort'>;

const bufferedBytes = ({ streams }: Held): number =>
  streams.reduce((sum, stream) => sum + stream.readBufferLength + stream.writeBufferLength, 0);

/** Bounds the memory that one address can make this node use. */
export class AddressBudget {
  /** For each address, the time by which all that it has sent would have arrived at the allowed rate. */
  readonly #paidAt = new LRUCache<string, number>({ max: 10 * LIMITS.inboundConnections });

  /**
   * Returns how many milliseconds the address must wait after sending these bytes. A half-sent message sits in a
   * protocol's own buffer until it times out, so only the rate bounds those.
   */
  charge(ip: string, bytes: number): number {
    if (isLoopback(ip)) return 0;
    const [group, now] = [addressGroup(ip), performance.now()];
    const millisecondsFor = (size: number): number => (1000 * size) / LIMITS.bytesPerAddressPerSecond;
    const paidAt = Math.max(this.#paidAt.get(group) ?? 0, now) + millisecondsFor(bytes);
    this.#paidAt.set(group, paidAt);
    return paidAt - now - millisecondsFor(LIMITS.bufferedBytesPerAddress);
  }

  /** Closes the heaviest connections of each address that has too many streams open, or too many bytes waiting. */
  enforce(connections: Held[]): void {
    const groups = Map.groupBy(connections, ({ remoteAddr }) => {
      const ip = ipOf(remoteAddr.toString());
      return ip === undefined || isLoopback(ip) ? undefined : addressGroup(ip);
    });
    groups.delete(undefined);
    for (const group of groups.values()) {
      trim(group, ({ streams }) => streams.length, LIMITS.streamsPerAddress);
      trim(group, bufferedBytes, LIMITS.bufferedBytesPerAddress);
    }
  }
}

function trim(connections: Held[], weigh: (connection: Held) => number, most: number): void {
  let total = 0;
  const weighed = connections.map((connection) => ({ connection, weight: weigh(connection) }));
  for (const { connection, weight } of weighed.toSorted((a, b) => a.weight - b.weight)) {
    total += weight;
    if (total > most) connection.abort(new Error('This address uses more than its share.'));
  }
}
