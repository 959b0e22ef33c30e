import { isIPv4, type Socket } from 'node:net';
import { LIMITS } from '#shared/model/limits';

/** One connection that a stranger has opened. */
export interface Visit {
  ip: string;
  port: number;
  /** Call it once the visitor has finished libp2p's handshake. Otherwise the connection is closed at a deadline. */
  establish(): void;
}

interface Entry {
  socket: Socket;
  group: string;
  /** Present until the handshake is done. */
  deadline?: NodeJS.Timeout;
}

/** The addresses that count as one visitor: an IPv4 address, or the /64 that one IPv6 customer has. */
export function addressGroup(ip: string): string {
  if (isIPv4(ip)) return ip;
  const [head = [], tail = []] = ip.split('::').map((half) => half.split(':').filter(Boolean));
  const words = [...head, ...Array<string>(Math.max(0, 8 - head.length - tail.length)).fill('0'), ...tail];
  return words.slice(0, 4).join(':');
}

/** Nodes on this computer, and everyone behind a reverse proxy, share the loopback address. So it has no limits. */
export function isLoopback(ip: string): boolean {
  return ip.startsWith('127.') || ip === '::1';
}

/**
 * Bounds the connections that strangers hold open. At a limit it closes an older connection and admits the new one,
 * because refusing would let anyone lock the door by holding idle connections.
 */
export class Gate {
  /** Oldest first. */
  readonly #entries = new Set<Entry>();

  /** Returns nothing if the socket has already closed. */
  admit(socket: Socket): Visit | undefined {
    const { remoteAddress: ip, remotePort: port } = socket;
    socket.on('error', () => socket.destroy());
    if (ip === undefined || port === undefined) return void socket.destroy();
    const group = addressGroup(ip);
    const sameGroup = [...this.#entries].filter((entry) => entry.group === group);
    if (!isLoopback(ip) && sameGroup.length >= LIMITS.connectionsPerAddress) this.#evictOneOf(sameGroup);
    else if (this.#entries.size >= LIMITS.inboundConnections) this.#evictOneOf(this.#mostDispensable());

    const entry: Entry = { socket, group };
    entry.deadline = setTimeout(() => this.#close(entry), LIMITS.handshakeSeconds * 1000).unref();
    this.#entries.add(entry);
    socket.once('close', () => this.#close(entry));
    const establish = (): void => {
      clearTimeout(entry.deadline);
      entry.deadline = undefined;
    };
    return { ip, port, establish };
  }

  closeAll(): void {
    for (const entry of this.#entries) this.#close(entry);
  }

  /** The entries of the group that has most. Among equals, one with an unfinished handshake is chosen. */
  #mostDispensable(): Entry[] {
    const weight = (entries: Entry[]): number => 2 * entries.length + Number(entries.some(isUnfinished));
    const groups = [...Map.groupBy(this.#entries, ({ group }) => group).values()];
    return groups.reduce((most, each) => (weight(each) > weight(most) ? each : most));
  }

  #evictOneOf(entries: Entry[]): void {
    const entry = entries.find(isUnfinished) ?? entries[0];
    if (entry) this.#close(entry);
  }

  #close(entry: Entry): void {
    clearTimeout(entry.deadline);
    this.#entries.delete(entry);
    entry.socket.destroy();
  }
}

function isUnfinished({ deadline }: Entry): boolean {
  return deadline !== undefined;
}
