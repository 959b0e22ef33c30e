import { setTimeout as delay } from 'node:timers/promises';
import { generateKeyPair } from '@libp2p/crypto/keys';
import type { PrivateKey } from '@libp2p/interface';
import { peerIdFromPrivateKey } from '@libp2p/peer-id';
import { createIPNSRecord, marshalIPNSRecord } from 'ipns';
import { expect, onTestFinished, test } from 'vitest';
import { nameOfPeer, parseIpnsName } from '../ipns-name';
import { createNode } from './network/libp2p-node';
import {
  all,
  importKey,
  listenFor,
  never,
  PATIENTLY,
  startNode,
  startPair,
  type TestNode,
} from '#support/unit/ipfs-nodes';

const ELSEWHERE = 'QmT78zSuBmuS4z925WZfrqQ1qHaJ56DQaTfyMUF7F8ff5o';

async function publish({ kubo }: TestNode, content: string): Promise<string> {
  const { path } = await kubo.add(content);
  await kubo.name.publish(path, { key: 'board' });
  return path;
}

async function resolve({ kubo }: TestNode, name: string): Promise<string | undefined> {
  return (await all(kubo.name.resolve(name)))[0]?.replace('/ipfs/', '');
}

async function sign(key: PrivateKey, sequence: bigint): Promise<Uint8Array> {
  return marshalIPNSRecord(await createIPNSRecord(key, `/ipfs/${ELSEWHERE}`, sequence, 60_000));
}

/** A bare libp2p node that answers for the name with this record, or with what the function gives. Returns its address. */
async function startAnswering(name: string, record: Uint8Array | (() => Uint8Array | undefined)): Promise<string> {
  const privateKey = await generateKeyPair('Ed25519');
  const node = await createNode({ privateKey, network: 'local', mayDial: () => false });
  onTestFinished(() => node.stop());
  node.services.fetch.registerLookupFunction('/ipns/', async () => (typeof record === 'function' ? record() : record));
  await node.start();
  node.services.pubsub.subscribe(parseIpnsName(name).topic);
  return listenFor(node);
}

test('a name has one topic, in base 58 or base 36', () => {
  const { id, topic } = parseIpnsName('/ipns/k51qzi5uqu5dlvj2baxnqndepeb86cbk3ng7n3i46uzyxzyqj2xjonzllnv0v8');
  expect(parseIpnsName(id).topic).toBe(topic);
  expect(topic).toMatch(/^\/record\/L2lwbnMvACQIARIg[\w-]{43}$/);
  expect(() => parseIpnsName('12D3KooWmistyped')).toThrow('not a valid IPNS name');
});

test('a newcomer fetches the newest record, and is sent the next', async () => {
  const [host, reader] = await startPair();
  const name = await importKey(host);
  await publish(host, 'one');
  const second = await publish(host, 'two');
  expect(await resolve(reader, name)).toBe(second);
  const third = await publish(host, 'three');
  await expect.poll(() => resolve(reader, name), PATIENTLY).toBe(third);
});

test.each(['newcomer', 'follower'])(
  'a %s waits for a host that catches up, whatever it sends meanwhile',
  async (who) => {
    const [host, reader] = await startPair();
    const name = await importKey(host);
    await publish(host, 'one');
    if (who === 'follower') await reader.engine.askPeersForName(name, never());

    const catchUp = async () => {
      await host.engine.whenTopicHasPeer(parseIpnsName(name).topic, never());
      await publish(host, 'two');
      // The last record takes longer to build than a reader waits for stragglers.
      await delay(600);
      await publish(host, 'three');
    };
    let catchingUp: Promise<void> | undefined;
    host.engine.beforeAnsweringFor(name, () => (catchingUp ??= catchUp()));
    const answer = await reader.engine.askPeersForName(name, never());
    await catchingUp;
    expect(answer).toEqual({ cid: (await host.kubo.add('three')).path });
  },
);

test('a record on disk resolves, but is no answer from a peer', async () => {
  const [host, reader] = await startPair();
  const name = await importKey(host);
  const first = await publish(host, 'one');
  expect(await reader.engine.askPeersForName(name, never())).toEqual({ cid: first });
  await Promise.all([host.engine.stop(), reader.engine.stop()]);

  const again = await startNode({ folder: reader.folder, peers: [host.address] });
  expect(await resolve(again, name)).toBe(first);
  await expect(again.engine.askPeersForName(name, AbortSignal.timeout(100))).rejects.toThrow('timeout');

  const second = await publish(await startNode({ folder: host.folder }), 'two');
  await expect.poll(() => resolve(again, name), PATIENTLY).toBe(second);
  expect(await again.engine.askPeersForName(name, never())).toEqual({ cid: second });
});

test('a peer that had no record at first is asked again', async () => {
  const key = await generateKeyPair('Ed25519');
  const { id } = nameOfPeer(peerIdFromPrivateKey(key));
  const answers = [undefined, undefined, await sign(key, 1n)];
  const { engine } = await startNode({ peers: [await startAnswering(id, () => answers.shift())] });
  expect(await engine.askPeersForName(id, AbortSignal.timeout(15_000))).toEqual({ cid: ELSEWHERE });
});

test('readers follow a board that is restored on an empty node', async () => {
  const key = await generateKeyPair('Ed25519');
  const [host, reader] = await startPair();
  const name = await importKey(host, key);
  await publish(host, 'one');
  const last = await publish(host, 'two');
  expect(await resolve(reader, name)).toBe(last);
  await host.engine.stop();

  const restored = await startNode();
  await importKey(restored, key);
  const next = await publish(restored, 'three');
  reader.engine.setPeers([restored.address]);
  await expect.poll(() => resolve(reader, name), PATIENTLY).toBe(next);
});

test('a forged answer is named as such', async () => {
  const { id } = nameOfPeer(peerIdFromPrivateKey(await generateKeyPair('Ed25519')));
  const forger = await startAnswering(id, await sign(await generateKeyPair('Ed25519'), 1n));
  const { engine } = await startNode({ peers: [forger] });
  await expect(engine.askPeersForName(id, never())).rejects.toMatchObject({ code: 'bad-signature' });
});

test('neither a forged record nor an old one displaces the newest', async () => {
  const key = await generateKeyPair('Ed25519');
  const host = await startNode();
  const name = await importKey(host, key);
  const newest = await publish(host, 'one');
  const forged = await sign(await generateKeyPair('Ed25519'), 2n ** 60n);
  const reader = await startNode({ peers: [host.address, await startAnswering(name, forged)] });
  expect(await reader.engine.askPeersForName(name, never())).toEqual({ cid: newest });

  const { topic } = parseIpnsName(name);
  await host.engine.whenTopicHasPeer(topic, never());
  await host.kubo.pubsub.publish(topic, forged);
  await host.kubo.pubsub.publish(topic, await sign(key, 1n));
  expect(await reader.engine.askPeersForName(name, never())).toEqual({ cid: newest });

  reader.engine.setPeers([await startAnswering(name, await sign(key, 1n))]);
  await host.engine.stop();
  expect(await reader.engine.askPeersForName(name, never())).toEqual({ cid: newest });
});
