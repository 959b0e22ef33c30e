// A program that holds connections open to a node and does nothing useful with them:
// node stranger.ts KIND COUNT ADDRESS FROM…, where the connections come from the local addresses FROM in turn.
import { once } from 'node:events';
import { connect, type Socket } from 'node:net';
import { setTimeout as delay } from 'node:timers/promises';
import { noise } from '@chainsafe/libp2p-noise';
import { yamux } from '@chainsafe/libp2p-yamux';
import { tcp } from '@libp2p/tcp';
import { multiaddr } from '@multiformats/multiaddr';
import { createLibp2p } from 'libp2p';

const [kind, count, address = '', ...sources] = process.argv.slice(2);
const [, , host, , port] = address.split('/');
/** The program stops by itself, should its test not stop it. */
const LIFE_MS = 180_000;
const DRIP_MS = 1_000;
/** Keeps one address below the node's limit on handshakes, so that every connection is let in. */
const JOIN_MS = sources.length === 1 ? 60 : 0;
const BITSWAP = '/ipfs/bitswap/1.2.0';
/** The start of a libp2p handshake and of a TLS one, each announcing more than will ever be sent. */
const OPENINGS: Record<string, Buffer> = {
  slow: Buffer.concat([Buffer.from('\x13/multistream/1.0.0\n\x07/noise\n'), Buffer.of(0xff, 0xff)]),
  'slow-tls': Buffer.of(0x16, 0x03, 0x01, 0x3f, 0xff),
};

/** Opens a socket, and another whenever the node closes it. */
function hold(localAddress: string): Socket {
  const socket = connect({ host, port: Number(port), localAddress }).on('error', () => undefined);
  const opening = OPENINGS[kind!];
  if (opening) socket.write(opening);
  const dripping = opening && setInterval(() => socket.write(Buffer.of(1)), DRIP_MS);
  return socket.resume().once('close', () => {
    clearInterval(dripping);
    setTimeout(() => hold(localAddress), DRIP_MS);
  });
}

/** A peer that finishes its handshake under a key of its own, and then only answers pings. */
async function join(localAddress: string) {
  const transports = [tcp({ dialOpts: { localAddress } as object })];
  const node = await createLibp2p({ transports, connectionEncrypters: [noise()], streamMuxers: [yamux()] });
  await delay(JOIN_MS);
  return node.dial(multiaddr(address)).catch(() => undefined);
}

/** Opens streams and leaves them silent. Resolves once the node has closed the connection. */
async function hoardStreams(localAddress: string): Promise<void> {
  const connection = (await join(localAddress))!;
  const closed = once(connection, 'close');
  for (let index = 0; index < 500 && connection.status === 'open'; index++) {
    const stream = await connection.newStream(BITSWAP, { maxOutboundStreams: 500 }).catch(() => undefined);
    stream?.send(Uint8Array.of(100));
  }
  void closed.then(() => console.log('cut off'));
}

setTimeout(() => process.exit(), LIFE_MS);
for (let index = 0; index < Number(count); index++) {
  const source = sources[index % sources.length]!;
  if (kind === 'streams') await hoardStreams(source);
  else await (kind === 'peers' ? join(source) : once(hold(source), 'connect').catch(() => undefined));
}
console.log('holding');
