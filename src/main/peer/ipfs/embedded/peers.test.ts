import { randomBytes } from 'node:crypto';
import { generateKeyPair } from '@libp2p/crypto/keys';
import { multiaddr } from '@multiformats/multiaddr';
import { describe, expect, onTestFinished, test } from 'vitest';
import { listenHost } from '../listen-address';
import { openIpfsStore } from '../store';
import { BlockExchange } from './network/block-exchange';
import { createNode } from './network/libp2p-node';
import { redialDelayMs } from '../redialer';
import { all, cat, isStored, listenFor, never, PATIENTLY, startNode, startPair, upTo } from '#support/unit/ipfs-nodes';

describe('named peers', () => {
  test('a peer that restarts is redialled, and each change is reported', async () => {
    const [host, reader] = await startPair();
    const { address } = host;
    const reported = () => reader.states.at(-1);
    await expect.poll(reported, PATIENTLY).toMatchObject({ connectedCount: 1, peers: [{ address, connected: true }] });
    await host.engine.stop();
    await expect.poll(reported, PATIENTLY).toMatchObject({
      connectedCount: 0,
      peers: [{ connected: false, problem: 'Nothing is listening at that address.' }],
    });
    await startNode({ folder: host.folder });
    await expect.poll(() => reported()?.peers, PATIENTLY).toEqual([{ address, connected: true }]);

    reader.engine.setPeers([]);
    await expect.poll(reported, PATIENTLY).toMatchObject({ connectedCount: 0, peers: [] });
  });

  test('blocks are fetched from a peer that was dialled before its bitswap had started, as a starting Kubo may be', async () => {
    const { folder, engine, kubo } = await startNode();
    const { cid } = await kubo.add('late');
    await engine.stop();
    const store = openIpfsStore(folder, 0);
    const { privateKey } = await store.keys.identity();
    const node = await createNode({ privateKey, network: 'local', mayDial: () => false });
    const exchange = new BlockExchange(node, store, () => undefined, {});
    onTestFinished(async () => {
      await exchange.stop();
      await node.stop();
      store.close();
    });
    await node.start();
    const reader = await startNode({ peers: [await listenFor(node)] });
    // The reader opens its pubsub stream once it has been told the peer's protocols.
    const streams = () => node.getConnections().flatMap((connection) => connection.streams);
    await expect
      .poll(() => streams().some((each) => each.direction === 'inbound' && /meshsub/.test(each.protocol)), PATIENTLY)
      .toBe(true);
    await exchange.start();
    expect(await cat(reader, cid.toString())).toBe('late');
  });

  test('an address that cannot work says why', async () => {
    const [node, other] = await Promise.all([startNode(), startNode()]);
    const id = (await startNode()).address.split('/').at(-1) ?? '';
    node.engine.setPeers(['nonsense', node.address, other.address.replace(/[^/]+$/, id)]);
    await expect
      .poll(() => node.engine.network().peers.map((peer) => peer.problem), PATIENTLY)
      .toEqual([
        expect.stringContaining('not a TCP multiaddr'),
        'This is the address of this very node.',
        'A different node is listening at that address.',
      ]);
  });

  test('a peer may be named without its id', async () => {
    const address = (await startNode()).address.replace(/\/p2p\/.*/, '');
    const { engine } = await startNode({ peers: [address] });
    await expect.poll(() => engine.network().peers, PATIENTLY).toEqual([{ address, connected: true }]);
  });

  test('an address that is not named is never dialled', async () => {
    const { address } = await startNode();
    const privateKey = await generateKeyPair('Ed25519');
    const node = await createNode({ privateKey, network: 'local', port: 0, mayDial: () => false });
    onTestFinished(() => node.stop());
    await node.start();
    await expect(node.dial(multiaddr(address))).rejects.toMatchObject({ name: 'DialDeniedError' });
  });

  test('a local node listens on loopback only', async () => {
    const { engine } = await startNode();
    expect(engine.network().addresses).toEqual([expect.stringMatching(/^\/ip4\/127\.0\.0\.1\/tcp\/\d+\/p2p\/12D3/)]);
    expect([listenHost('local'), listenHost('public')]).toEqual(['127.0.0.1', '0.0.0.0']);
  });

  test('the pause between dials grows, up to a cap', () => {
    expect([0, 16_000, 86_400_000].map(redialDelayMs)).toEqual([250, 2_000, 10_000]);
  });
});

describe('pubsub', () => {
  test('a burst of messages arrives whole, with rising sequence numbers', async () => {
    const [host, poster] = await startPair();
    const numbers: bigint[] = [];
    await host.kubo.pubsub.subscribe('board', (message) => {
      if (message.type === 'signed') numbers.push(message.sequenceNumber);
    });
    await poster.engine.whenTopicHasPeer('board', never());
    await Promise.all(Array.from({ length: 30 }, () => poster.kubo.pubsub.publish('board', randomBytes(100))));
    await expect.poll(() => new Set(numbers).size, PATIENTLY).toBe(30);
    expect(numbers).toEqual(numbers.toSorted((a, b) => Number(a - b)));
    expect((await poster.kubo.pubsub.peers('board')).map(String)).toEqual([host.address.split('/').at(-1)]);
  });

  test('a poster that restarts again and again is heard and answered each time', async () => {
    const host = await startNode();
    await host.kubo.pubsub.subscribe('board', ({ data }) => {
      if (data[0] === 1) void host.kubo.pubsub.publish('board', Uint8Array.of(2));
    });
    let folder: string | undefined;
    for (let run = 0; run < 8; run++) {
      const poster = await startNode({ folder, peers: [host.address] });
      const heard: unknown[] = [];
      await poster.kubo.pubsub.subscribe('board', ({ data }) => heard.push(data[0]));
      await poster.engine.whenTopicHasPeer('board', never());
      await poster.kubo.pubsub.publish('board', Uint8Array.of(1));
      await expect.poll(() => heard, PATIENTLY).toContain(2);
      await poster.kubo.pubsub.unsubscribe('board');
      await expect.poll(() => host.kubo.pubsub.peers('board'), PATIENTLY).toEqual([]);
      await poster.engine.stop();
      folder = poster.folder;
    }
  });

  test('stopping the engine ends a wait', async () => {
    const { engine } = await startNode();
    const outcome = engine.whenTopicHasPeer('board', never()).catch((error: unknown) => error);
    await engine.stop();
    expect(await outcome).toMatchObject({ code: 'unreachable' });
  });
});

describe('files', () => {
  test('a kept file outlives a poster who leaves as soon as it is fetched', async () => {
    const [poster, host] = await startPair();
    const bytes = randomBytes(4_000_000);
    const cid = await poster.engine.shareFile('post:1', 'a leaf.png', bytes);
    expect(cid).toMatch(/^bafybei/);
    await expect(poster.engine.whenFetchedByPeer(cid, AbortSignal.timeout(20))).rejects.toThrow('timeout');

    const left = poster.engine.whenFetchedByPeer(cid, never()).then(() => poster.engine.stop());
    await Promise.all([host.engine.keep('board:1', cid, upTo(bytes.length)), left]);
    expect(bytes.equals(await host.engine.readFile(`${cid}/a leaf.png`, upTo(bytes.length)))).toBe(true);
    expect(host.engine.holds('board:')[0]?.bytes).toBeGreaterThan(bytes.length);
    await expect(host.engine.readFile(`${cid}/other`, upTo(100))).rejects.toMatchObject({ code: 'not-found' });
  });

  test('a file over the cap is neither read nor kept', async () => {
    const [poster, { engine }] = await startPair();
    const cid = await poster.engine.shareFile('post:1', 'leaf.png', randomBytes(600_000));
    await expect(engine.readFile(`${cid}/leaf.png`, upTo(599_999))).rejects.toMatchObject({ code: 'too-large' });
    await expect(engine.keep('board:1', cid, upTo(599_999))).rejects.toMatchObject({ code: 'too-large' });
    expect(engine.holds('')).toEqual([]);
  });

  test('a want made before the peer connects is served, though another reader has given up', async () => {
    const [host, reader] = await Promise.all([startNode(), startNode()]);
    const { path } = await host.kubo.add('a post');
    const reading = cat(reader, path);
    expect(await isStored(reader, path)).toBe(false);
    reader.engine.setPeers([host.address]);
    expect(await reading).toBe('a post');
  });

  test('a block is fetched again straight after it was removed', async () => {
    const [host, reader] = await startPair();
    const { cid, path } = await host.kubo.add('a post');
    for (let run = 0; run < 10; run++) {
      expect(await cat(reader, path)).toBe('a post');
      expect(await all(reader.kubo.block.rm(cid))).toEqual([{ cid }]);
    }
  });

  test('a hold that is released while its file is on the way is not made', async () => {
    const { engine, kubo } = await startNode();
    const { path } = await kubo.add('elsewhere', { onlyHash: true });
    const keeping = engine.keep('board:1', path, upTo(100));
    await engine.release('board:1');
    await expect(keeping).rejects.toMatchObject({ code: 'conflict' });
  });
});
