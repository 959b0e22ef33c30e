// Runs in Chromium: a libp2p node with only what 5chan's web client has. It dials secure WebSockets and nothing else.
import { noise } from '@chainsafe/libp2p-noise';
import { yamux } from '@chainsafe/libp2p-yamux';
import { createBitswap } from '@helia/bitswap';
import { fetch as libp2pFetch } from '@libp2p/fetch';
import { gossipsub } from '@libp2p/gossipsub';
import { identify } from '@libp2p/identify';
import { peerIdFromString } from '@libp2p/peer-id';
import { webSockets } from '@libp2p/websockets';
import { multiaddr } from '@multiformats/multiaddr';
import { exporter } from 'ipfs-unixfs-exporter';
import { createLibp2p } from 'libp2p';
import { CID } from 'multiformats/cid';
import { sha256 } from 'multiformats/hashes/sha2';

const RAW = 0x55;

const libp2p = await createLibp2p({
  transports: [webSockets()],
  connectionEncrypters: [noise()],
  streamMuxers: [yamux()],
  services: { identify: identify(), fetch: libp2pFetch(), pubsub: gossipsub() },
});
const { pubsub } = libp2p.services;
const blockstore = { get: () => Promise.reject(Object.assign(new Error(), { name: 'NotFoundError' })) };
const parts = { libp2p, logger: libp2p.logger, blockstore, routing: { findProviders: () => [] } };
const bitswap = createBitswap(parts as never);
await bitswap.start();

const soon = () => new Promise((resolve) => setTimeout(resolve, 50));
const blocks = new Map<string, Promise<Uint8Array>>();

/** Bitswap overlooks a want that is made just as a peer connects, so the want is repeated. */
async function want(cid: CID): Promise<Uint8Array> {
  for (;;) {
    const block = await bitswap.want(cid, { signal: AbortSignal.timeout(6000) }).catch(() => undefined);
    if (block) return block;
  }
}

const page = {
  /** Dials the topic's peers that the tracker lists with a secure WebSocket, and returns the addresses that worked. */
  async join(tracker: string, topic: string): Promise<string[]> {
    const key = CID.createV1(RAW, await sha256.digest(new TextEncoder().encode(`floodsub:${topic}`)));
    const { Providers } = await (
      await fetch(`${tracker}/routing/v1/providers/${key.toString()}`, { cache: 'no-store' })
    ).json();
    const dials = ((Providers ?? []) as { ID: string; Addrs: string[] }[]).flatMap(({ ID, Addrs }) =>
      Addrs.filter((address) => address.endsWith('/tls/ws')).map(async (address) => {
        await libp2p.dial(multiaddr(`${address}/p2p/${ID}`));
        return address;
      }),
    );
    return (await Promise.allSettled(dials)).flatMap((dial) => (dial.status === 'fulfilled' ? dial.value : []));
  },

  async ipnsRecord(name: string): Promise<number[]> {
    const key = Uint8Array.of(...new TextEncoder().encode('/ipns/'), ...peerIdFromString(name).toMultihash().bytes);
    for (; ; await soon()) {
      const record = await Promise.any(libp2p.getPeers().map((peer) => libp2p.services.fetch.fetch(peer, key)));
      if (record) return [...record];
    }
  },

  async cat(path: string): Promise<string> {
    const file = await exporter(path, {
      async *get(cid) {
        if (!blocks.has(String(cid))) blocks.set(String(cid), want(cid));
        yield await blocks.get(String(cid))!;
      },
    });
    const chunks = await Array.fromAsync((file as { content(): AsyncIterable<Uint8Array<ArrayBuffer>> }).content());
    return new Blob(chunks).text();
  },

  /** Resolves once the topic has a peer in the mesh, which is when a seeder starts to pass its messages on. */
  async subscribe(topic: string): Promise<void> {
    pubsub.subscribe(topic);
    while (pubsub.getMeshPeers(topic).length === 0) await soon();
  },

  async send(topic: string, data: number[]): Promise<void> {
    await pubsub.publish(topic, Uint8Array.from(data));
  },
};

export type WebPage = typeof page;

declare const hear: (topic: string, data: number[]) => void;
pubsub.addEventListener('message', ({ detail }) => hear(detail.topic, [...detail.data]));
Object.assign(globalThis, { web: page });
