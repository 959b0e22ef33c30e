import { randomBytes } from 'node:crypto';
import { generateKeyPair } from '@libp2p/crypto/keys';
import type { Stream } from '@libp2p/interface';
import { multiaddr } from '@multiformats/multiaddr';
import { expect, onTestFinished, test, vi } from 'vitest';
import { PATIENTLY, startNode, upTo } from '#support/unit/ipfs-nodes';
import { Blocks } from '../../store/blocks';
import { createNode } from './libp2p-node';

const BITSWAP = '/ipfs/bitswap/1.2.0';
const BLOCKS = 40;

/** Protobuf's length prefix, and its first field. */
const varint = (value: number): number[] => (value < 128 ? [value] : [(value & 127) | 128, ...varint(value >> 7)]);
const prefixed = (bytes: number[]) => [...varint(bytes.length), ...bytes];
const field = (bytes: number[]) => [10, ...prefixed(bytes)];

test('blocks are loaded for a peer only as it reads them, and others are served meanwhile', async () => {
  const host = await startNode();
  const small = await host.kubo.add('x');
  const blocks: { bytes: Uint8Array; toString(): string }[] = [];
  for (let index = 0; index < BLOCKS; index++) blocks.push((await host.kubo.add(randomBytes(256 * 1024))).cid);
  const loads = vi.spyOn(Blocks.prototype, 'get');
  onTestFinished(() => loads.mockRestore());
  const loaded = () => new Set(loads.mock.calls.map(String).filter((cid) => blocks.map(String).includes(cid))).size;

  const deaf = await createNode({
    privateKey: await generateKeyPair('Ed25519'),
    network: 'local',
    mayDial: () => true,
  });
  onTestFinished(() => deaf.stop());
  const unread: Stream[] = [];
  let reads = false;
  await deaf.handle(BITSWAP, (stream) => {
    stream.addEventListener('message', () => undefined);
    if (!reads && unread.push(stream)) stream.pause();
  });
  await deaf.start();
  const asking = await deaf.dialProtocol(multiaddr(host.address), BITSWAP);
  asking.send(Uint8Array.from(prefixed(field(blocks.flatMap((cid) => field(field([...cid.bytes])))))));
  await expect.poll(() => unread.length, PATIENTLY).toBeGreaterThan(0);

  const reader = await startNode({ peers: [host.address] });
  expect(await reader.engine.readFile(small.path, upTo(1))).toHaveLength(1);
  expect(loaded()).toBe(8);
  reads = true;
  for (const stream of unread) stream.resume();
  await expect.poll(loaded, PATIENTLY).toBe(BLOCKS);
});
