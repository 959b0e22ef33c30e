import { once } from 'node:events';
import { setTimeout as delay } from 'node:timers/promises';
import type { Connection, Libp2p, PeerId } from '@libp2p/interface';
import type { Multiaddr } from '@multiformats/multiaddr';
import { messageOf } from '#shared/model/errors';
import type { PeerLink } from '../../engine';
import { endpointOf, parsePeerAddress } from './peer-address';

const DIAL_TIMEOUT_MS = 10_000;
const NOT_AN_ADDRESS = 'This is not a TCP multiaddr such as /ip4/127.0.0.1/tcp/4001/p2p/12D3Koo…';

interface NamedPeer {
  endpoint?: string;
  id?: PeerId;
  problem?: string;
  connection?: Connection;
  dropped: AbortController;
}

/** A peer that has only just gone is probably restarting, and one that has been gone for minutes is not. */
export function redialDelayMs(goneForMs: number): number {
  return Math.min(Math.max(goneForMs / 8, 250), 10_000);
}

/** Stays connected to the peers that the user has named. */
export class NamedPeers {
  readonly #node: Libp2p;
  readonly #onChange: () => void;
  #peers = new Map<string, NamedPeer>();

  constructor(node: Libp2p, onChange: () => void) {
    this.#node = node;
    this.#onChange = onChange;
  }

  set(addresses: readonly string[]): void {
    const before = this.#peers;
    this.#peers = new Map([...new Set(addresses)].map((text) => [text, before.get(text) ?? this.#add(text)]));
    for (const [address, peer] of before) {
      if (this.#peers.has(address)) continue;
      peer.dropped.abort();
      const { connection } = peer;
      if (connection?.direction === 'outbound') connection.close().catch((error: Error) => connection.abort(error));
    }
    this.#onChange();
  }

  includes(address: Multiaddr): boolean {
    return [...this.#peers.values()].some((peer) => peer.endpoint === endpointOf(address));
  }

  links(): PeerLink[] {
    return [...this.#peers].map(([address, { id, problem }]) => {
      const connected = id !== undefined && this.#node.getConnections(id).some(({ status }) => status === 'open');
      return connected || problem === undefined ? { address, connected } : { address, connected, problem };
    });
  }

  stop(): void {
    for (const peer of this.#peers.values()) peer.dropped.abort();
  }

  #add(text: string): NamedPeer {
    const dropped = new AbortController();
    const address = parsePeerAddress(text);
    if (address === undefined) return { dropped, problem: NOT_AN_ADDRESS };
    if (address.peer?.equals(this.#node.peerId)) return { dropped, problem: 'This is the address of this very node.' };
    const peer: NamedPeer = { dropped, endpoint: endpointOf(address.multiaddr), id: address.peer };
    // The gate only lets the dial through once the peer is on the list.
    queueMicrotask(() => void this.#stayConnected(peer, address.multiaddr));
    return peer;
  }

  async #stayConnected(peer: NamedPeer, address: Multiaddr): Promise<void> {
    const { signal } = peer.dropped;
    let lostAt = performance.now();
    while (!signal.aborted) {
      try {
        const deadline = AbortSignal.timeout(DIAL_TIMEOUT_MS);
        const connection = await this.#node.dial(address, { signal: AbortSignal.any([signal, deadline]) });
        Object.assign(peer, { connection, id: connection.remotePeer, problem: undefined });
        this.#onChange();
        if (connection.status === 'open') await once(connection, 'close', { signal });
        lostAt = performance.now();
      } catch (error) {
        if (signal.aborted) return;
        peer.problem = describeDialFailure(error);
      }
      this.#onChange();
      await delay(redialDelayMs(performance.now() - lostAt), undefined, { signal }).catch(() => undefined);
    }
  }
}

function describeDialFailure(error: unknown): string {
  const message = messageOf(error);
  if (message.includes('ECONNREFUSED')) return 'Nothing is listening at that address.';
  if (message.includes('does not match expected')) return 'A different node is listening at that address.';
  if (/timeout|timed out|aborted/i.test(message)) return 'The peer did not answer in time.';
  return message;
}
