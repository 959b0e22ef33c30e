import { request } from 'node:http';
import { generateKeyPair } from '@libp2p/crypto/keys';
import { describe, expect, test } from 'vitest';
import { parseDurationMs } from '../rpc-server/duration';
import { all, cat, importKey, isStored, PATIENTLY, postKey, startNode, type TestNode } from '#support/unit/ipfs-nodes';

const HELLO = 'QmT78zSuBmuS4z925WZfrqQ1qHaJ56DQaTfyMUF7F8ff5o';
const EMPTY_FILE = 'QmbFMke1KXqnYyBBWxB74N4c5SBnJMVAiMNRcGu6x1AwQH';
const EMPTY_DIRECTORY = 'QmUNLLsPACCz1vLxQVkXqqLX5R1X345qqfHbsf67hvA3Nn';
const THREE_CHUNKS = 'QmaGCYbfjgM6y4PFuTpHFyJKwbvt58VW6oT6ukwUXvsxen';
const WRITE = { create: true, truncate: true, parents: true, flush: false };

describe('files and blocks', () => {
  test('add gives the CIDs that Kubo gives', async () => {
    const { kubo } = await startNode();
    expect(await kubo.add('hello world\n')).toMatchObject({ path: HELLO, size: 20 });
    expect((await kubo.add(new Uint8Array())).path).toBe(EMPTY_FILE);
    expect((await kubo.add(Buffer.alloc(600_000, 'leaf'))).path).toBe(THREE_CHUNKS);
    await expect(kubo.add('x', { cidVersion: 1 })).rejects.toThrow('cid-version');
  });

  test('add with only-hash stores nothing, and cat then gives up at its timeout', async () => {
    const node = await startNode();
    expect((await node.kubo.add('hello world\n', { onlyHash: true })).path).toBe(HELLO);
    expect(await isStored(node, HELLO)).toBe(false);
  });

  test('cat stops at length, and refuses what is no file', async () => {
    const node = await startNode();
    await node.kubo.add(Buffer.alloc(600_000, 'leaf'));
    expect(await cat(node, THREE_CHUNKS)).toBe('leaf'.repeat(150_000));
    expect(await cat(node, `/ipfs/${THREE_CHUNKS}`, { length: 300_002 })).toBe(`${'leaf'.repeat(75_000)}le`);
    await expect(cat(node, 'nonsense')).rejects.toThrow('not a valid CID');
    await expect(cat(node, String(await node.kubo.files.flush('/')))).rejects.toThrow('is a folder');
  });

  test('a cat that is waiting gets a file that is added meanwhile', async () => {
    const node = await startNode();
    const reading = cat(node, HELLO);
    expect(await isStored(node, HELLO)).toBe(false);
    await node.kubo.add('hello world\n');
    expect(await reading).toBe('hello world\n');
  });

  test('block/put gives a raw CIDv1, and refuses an oversized block', async () => {
    const { kubo } = await startNode();
    const cid = await kubo.block.put(Buffer.from('hello world'), { format: 'raw', mhtype: 'sha2-256', version: 1 });
    expect(String(cid)).toBe('bafkreifzjut3te2nhyekklss27nh3k72ysco7y32koao5eei66wof36n5e');
    expect(String(await kubo.pin.add(cid))).toBe(String(cid));
    expect(await all(kubo.routing.provide(cid))).toEqual([]);
    await expect(kubo.block.put(new Uint8Array(3 * 1024 * 1024))).rejects.toThrow('larger than 2 MB');
  });

  test('block/rm erases a block at once, unless it is pinned', async () => {
    const node = await startNode();
    const { cid } = await node.kubo.add('hello world\n');
    expect((await all(node.kubo.block.rm(cid)))[0]?.error?.message).toContain('pinned');
    await node.kubo.pin.rm(cid);
    expect(await all(node.kubo.block.rm([cid, cid], { force: true }))).toEqual([{ cid }, { cid }]);
    expect(await isStored(node, HELLO)).toBe(false);
  });

  test('pins fail in the words that pkc-js looks for', async () => {
    const { kubo } = await startNode();
    const { cid } = await kubo.add('hello world\n');
    expect(await all(kubo.pin.ls({ paths: HELLO }))).toEqual([{ cid, type: 'recursive' }]);
    await kubo.pin.rm(cid);
    await expect(kubo.pin.rm(cid)).rejects.toThrow(/^not pinned/);
    await expect(all(kubo.pin.ls({ paths: HELLO }))).rejects.toThrow('is not pinned');
  });
});

describe('the file tree', () => {
  test("a directory's CID follows what is written and removed under it", async () => {
    const node = await startNode();
    const { files } = node.kubo;
    await Promise.all(['a', 'b'].map((id) => files.write(`/board/day/${id}/update`, `old ${id}`, WRITE)));
    const before = await files.stat('/board/day');
    expect(before).toMatchObject({ blocks: 2, type: 'directory' });

    await files.write('/board/day/a/update', 'new a', WRITE);
    expect(await cat(node, `${String(await files.flush('/board'))}/day/a/update`)).toBe('new a');
    expect(await cat(node, `${String(before.cid)}/a/update`)).toBe('old a');
    await expect(cat(node, `${String(before.cid)}/c/update`)).rejects.toThrow('no link named');

    await files.rm(['/board/day/a', '/board/day/b'], { recursive: true });
    const after = await files.stat('/board/day');
    expect([String(after.cid), after.blocks]).toEqual([EMPTY_DIRECTORY, 0]);
  });

  test('a move takes the whole directory, and nothing that only starts with its name', async () => {
    const { files } = (await startNode()).kubo;
    await files.write('/old/day/update', 'moved', WRITE);
    await files.write('/old.bso/update', 'left', WRITE);
    const { cid } = await files.stat('/old');
    await files.mv('/old', '/new');
    expect((await files.stat('/new')).cid).toEqual(cid);
    expect((await files.stat('/new/day')).blocks).toBe(1);
    expect((await files.stat('/old.bso/update')).size).toBe(4);
    await expect(files.stat('/old')).rejects.toThrow(/^file does not exist$/);
    await expect(files.mv('/old', '/other')).rejects.toThrow(/^file does not exist$/);
    await expect(files.mv('/new', '/new/day')).rejects.toThrow('into itself');
    await expect(files.write('/new/day/update/x', 'x', WRITE)).rejects.toThrow('not a directory');
    await expect(files.write('/new/day\0', 'x', WRITE)).rejects.toThrow('cannot contain a NUL');
    await expect(files.write('/d'.repeat(6000), 'x', WRITE)).rejects.toThrow('nested too deeply');
  });
});

describe('with no peers', () => {
  test('a name is published and resolved, until its key is removed', async () => {
    const node = await startNode();
    const name = await importKey(node);
    expect((await postKey(node, 'board', await generateKeyPair('Ed25519'))).status).toBe(500);
    // Resolving must fail at once, or pkc-js would stall before the first publish of a restored board.
    await expect(all(node.kubo.name.resolve(name))).rejects.toThrow('could not resolve name');

    expect(await node.kubo.name.publish(HELLO, { key: 'board', ttl: '60000ms' })).toEqual({
      name,
      value: `/ipfs/${HELLO}`,
    });
    expect(await all(node.kubo.name.resolve(name))).toEqual([`/ipfs/${HELLO}`]);
    await node.kubo.key.rm('board');
    await expect(node.kubo.name.publish(HELLO, { key: 'board' })).rejects.toThrow('no key named');
  });

  test("a node's messages reach its own subscribers, and it leaves a topic when they go", async () => {
    const { pubsub } = (await startNode()).kubo;
    await pubsub.publish('leaves/é', Buffer.from('unheard'));
    const heard: string[] = [];
    await pubsub.subscribe('leaves/é', ({ data }) => heard.push(Buffer.from(data).toString()));
    expect(await pubsub.ls()).toEqual(['leaves/é']);
    await pubsub.publish('leaves/é', Buffer.from('heard'));
    await expect.poll(() => heard, PATIENTLY).toEqual(['heard']);
    await pubsub.unsubscribe('leaves/é');
    await expect.poll(() => pubsub.ls(), PATIENTLY).toEqual([]);
  });
});

describe('the listener', () => {
  function statusOf({ engine }: TestNode, name: string, headers: Record<string, string>, method = 'POST') {
    return new Promise((resolve, reject) => {
      request(`${engine.rpc.url}/${name}`, { method, headers }, (response) => resolve(response.resume().statusCode))
        .on('error', reject)
        .end();
    });
  }

  test('refuses a call without the token, or with a foreign Host or Origin', async () => {
    const node = await startNode();
    const { authorization } = node.engine.rpc;
    expect(await statusOf(node, 'pubsub/ls', { authorization })).toBe(200);
    expect(await statusOf(node, 'pubsub/ls', {})).toBe(401);
    expect(await statusOf(node, 'pubsub/ls', { authorization: 'Bearer wrong' })).toBe(401);
    expect(await statusOf(node, 'pubsub/ls', { authorization, host: 'example.test' })).toBe(403);
    expect(await statusOf(node, 'pubsub/ls', { authorization, origin: 'https://example.test' })).toBe(403);
    expect(await statusOf(node, 'pubsub/ls', { authorization }, 'GET')).toBe(405);
  });

  test('answers a malformed call with an error', async () => {
    const node = await startNode();
    const { authorization } = node.engine.rpc;
    expect(await statusOf(node, 'constructor', { authorization })).toBe(404);
    for (const call of ['add', 'cat', `cat?arg=${HELLO}&length=-1`, 'pin/ls?timeout=soon', 'pubsub/sub?arg=plain']) {
      expect(await statusOf(node, call, { authorization }), call).toBe(500);
    }
  });

  test("reads Go's durations", () => {
    expect(['1500ms', '1h30m', '0.5s'].map(parseDurationMs)).toEqual([1_500, 5_400_000, 500]);
    expect(() => parseDurationMs('5')).toThrow('invalid duration');
  });
});
