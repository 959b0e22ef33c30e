import type { Connection, MessageStream, Stream } from '@libp2p/interface';
import { LIMITS } from '#shared/model/limits';
import type { Libp2pNode } from './libp2p-node';

const BITSWAP = '/ipfs/bitswap/1.2.0';

const SWEEP_EVERY_MS = 5_000;
/** What one connection may have sent in bitswap streams that are still open after `LIMITS.rateSeconds`. */
const MOST_SLOW_BYTES = 8 * 1024 * 1024;
const FRAME_BYTES = 16 * 1024;

interface Incoming {
  bytes: number;
  openedAt: number;
}

interface Line {
  /** Sweeps are counted and not seconds, since a busy process hears nothing while the clock runs on. */
  silentSweeps: number;
  streams: Map<Stream, Incoming>;
}

/**
 * Judges connections by their bytes. libp2p would close one whose ping takes 5 seconds, as a ping does behind a block on
 * a slow link. Here one is closed once it is silent, and a slow message is bounded by its size and not by a short time.
 */
export class Traffic {
  /** The bytes that have come over connections while they had a bitswap message open. */
  blockBytes = 0;
  readonly #lines = new Map<Connection, Line>();
  readonly #sweeping = setInterval(() => this.#sweep(), SWEEP_EVERY_MS).unref();

  constructor(node: Libp2pNode) {
    node.addEventListener('connection:open', ({ detail }) => this.#lineOf(detail));
    node.use(BITSWAP, (stream, connection, next) => {
      if (stream.direction === 'inbound') this.#count(stream, this.#lineOf(connection));
      else sendInSmallFrames(stream);
      next(stream, connection);
    });
  }

  stop(): void {
    clearInterval(this.#sweeping);
  }

  #lineOf(connection: Connection): Line {
    const known = this.#lines.get(connection);
    if (known) return known;
    const line: Line = { silentSweeps: 0, streams: new Map() };
    this.#lines.set(connection, line);
    // `maConn` is the socket, a field that libp2p's types leave out. A stream sees only whole frames, of 256 KB or more.
    (connection as unknown as { maConn: MessageStream }).maConn.addEventListener('message', ({ data }) => {
      line.silentSweeps = 0;
      if (line.streams.size > 0) this.blockBytes += data.byteLength;
    });
    return line;
  }

  #count(stream: Stream, { streams }: Line): void {
    if (stream.remoteWriteStatus === 'closed') return;
    const incoming = { bytes: stream.readBufferLength, openedAt: performance.now() };
    streams.set(stream, incoming);
    for (const end of ['remoteCloseWrite', 'close'] as const)
      stream.addEventListener(end, () => streams.delete(stream));
    // A listener for messages would take those that come before bitswap listens.
    const receiver = stream as unknown as { onData(data: { byteLength: number }): void };
    const onData = receiver.onData.bind(receiver);
    receiver.onData = (data): void => {
      incoming.bytes += data.byteLength;
      onData(data);
    };
  }

  #sweep(): void {
    const slowBefore = performance.now() - LIMITS.rateSeconds * 1000;
    for (const [connection, line] of this.#lines) {
      if (connection.status !== 'open') this.#lines.delete(connection);
      else if (line.silentSweeps++ * SWEEP_EVERY_MS >= LIMITS.silenceSeconds * 1000)
        connection.abort(new Error('The peer has fallen silent.'));
      let slowBytes = 0;
      for (const [stream, { bytes, openedAt }] of line.streams) {
        if (openedAt < slowBefore) slowBytes += bytes;
        if (openedAt < slowBefore && slowBytes > MOST_SLOW_BYTES) stream.abort(new Error('The message does not end.'));
      }
    }
  }
}

/** Yamux would send all that its window allows as one frame, of which Kubo counts nothing until it has the whole. */
function sendInSmallFrames(stream: Stream): void {
  let allowed = (stream as unknown as { maxMessageSize?: number }).maxMessageSize ?? Infinity;
  Object.defineProperty(stream, 'maxMessageSize', {
    get: () => Math.min(allowed, FRAME_BYTES),
    set(size: number) {
      allowed = size;
    },
  });
}
