import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Bitswap } from '@helia/bitswap';
import type { AbortOptions, Connection, PeerId, Stream } from '@libp2p/interface';
import { LIMITS } from '#shared/model/limits';
import { withDeadline } from '#common/async/deadlines';
import { pollUntil } from '../../poll-until';
import type { Libp2pNode } from './libp2p-node';

/** The time that bitswap's largest message takes at the lowest rate. */
export const SLOWEST_MESSAGE_MS: number = (1000 * 4 * 1024 * 1024) / LIMITS.lowestBytesPerSecond;
const PING = '/ipfs/ping/1.0.0';

type SendMessage = (peer: PeerId, message: { blocks: Map<string, unknown> }, options?: AbortOptions) => Promise<void>;

/** Fits bitswap's sending of blocks to slow links. */
export class BlockSender {
  readonly #node: Libp2pNode;
  /** The connections whose peers were sent blocks since the last `whenFlushed`. */
  readonly #unconfirmed = new WeakSet<Connection>();

  constructor(node: Libp2pNode, bitswap: Bitswap) {
    this.#node = node;
    // Bitswap has one time limit for all messages. `network` is a field of its class that its types leave out.
    const { network } = bitswap as unknown as { network: { sendMessage: SendMessage } };
    const send = network.sendMessage.bind(network);
    network.sendMessage = async (peer, message, options): Promise<void> => {
      if (message.blocks.size === 0) return send(peer, message, options);
      for (const connection of node.getConnections(peer)) this.#unconfirmed.add(connection);
      const late = (): Error => new Error('The peer does not take its blocks.');
      return withDeadline(SLOWEST_MESSAGE_MS / 1000, late, (signal) => send(peer, message, { ...options, signal }));
    };
  }

  async whenFlushed(signal: AbortSignal): Promise<void> {
    await nextTurn();
    const connections = this.#node.getConnections();
    const streams = connections.flatMap((connection) => connection.streams);
    await pollUntil(() => !streams.some(isSending), signal);
    // Bytes in the system's buffer are not yet sent. A peer that answers a later question, even with a no, has them.
    const ask = async (connection: Connection): Promise<void> => {
      const stream = await connection.newStream(PING, { signal }).catch(() => undefined);
      stream?.abort(new Error('The answer was all that was needed.'));
      signal.throwIfAborted();
      this.#unconfirmed.delete(connection);
    };
    await Promise.all(connections.filter((each) => this.#unconfirmed.has(each)).map(ask));
  }
}

function isSending({ direction, protocol, writeStatus }: Stream): boolean {
  // A stream has no protocol while that is being agreed on.
  return direction === 'outbound' && writeStatus !== 'closed' && (!protocol || protocol.includes('/bitswap/'));
}
