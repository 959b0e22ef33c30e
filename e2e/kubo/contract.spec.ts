import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { request, type OutgoingHttpHeaders } from 'node:http';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { generateKeyPair, privateKeyToProtobuf } from '@libp2p/crypto/keys';
import { create } from 'kubo-rpc-client';
import { startEmbeddedEngine } from '../../src/main/peer/ipfs/embedded';
import type { KuboApi } from '../../src/main/peer/ipfs/kubo/api';
import { startDaemon } from '../../src/main/peer/ipfs/kubo/daemon';
import { startFront } from '../../src/main/peer/ipfs/kubo/front';
import { encodeDirectory, parseCid } from '../../src/main/peer/ipfs/block-format';
import { KUBO, test } from '../support/kubo';
import { expect } from '../support/node';

// The calls that pkc-js makes, against the embedded engine and against Kubo itself, with nothing in between.

const ignore = () => undefined;
const WRITE = { create: true, truncate: true, parents: true, flush: false };
const failureOf = (work: Promise<unknown>) =>
  work.then(
    () => 'no failure',
    (error: Error) => error.message,
  );

/** Makes each call, checks what pkc-js relies on, and returns every CID and name that came of them. */
async function runContract(url: string, authorization: string, key: Uint8Array) {
  const rpc = create({ url, headers: { authorization } });
  const cat = async (file: string, length?: number) =>
    Buffer.concat(await Array.fromAsync(rpc.cat(file, { length }))).toString();
  const results: unknown[] = [];

  // Empty, one block, exactly one chunk, several chunks, and more chunks than one node can link to.
  for (const size of [0, 12, 262_144, 600_000, 175 * 262_144]) {
    const { path: name, cid, size: dagSize } = await rpc.add(Buffer.alloc(size, 'leaf'), { pin: true });
    expect(name).toBe(String(cid));
    expect(await cat(name, 300_002)).toBe(Buffer.alloc(Math.min(size, 300_002), 'leaf').toString());
    results.push(name, dagSize);
  }
  const absent = (await rpc.add('never stored', { onlyHash: true })).path;
  await expect(Array.fromAsync(rpc.cat(absent, { timeout: '100ms' }))).rejects.toThrow();

  const { cid } = await rpc.add('pinned');
  expect(await Array.fromAsync(rpc.pin.ls({ paths: cid }))).toEqual([{ cid, type: 'recursive' }]);
  expect((await Array.fromAsync(rpc.block.rm(cid)))[0]?.error?.message).toContain('pinned');
  await rpc.pin.rm(cid);
  expect(await failureOf(rpc.pin.rm(cid))).toMatch(/^not pinned/);
  expect(await failureOf(Array.fromAsync(rpc.pin.ls({ paths: cid })))).toContain('is not pinned');
  expect(await Array.fromAsync(rpc.block.rm(cid, { force: true }))).toEqual([{ cid }]);
  const block = await rpc.block.put(Buffer.from('floodsub:topic'), { format: 'raw', mhtype: 'sha2-256', version: 1 });
  results.push(absent, String(block), String(await rpc.pin.add(block)));

  for (const id of ['a', 'b'])
    await rpc.files.write(`/board/postUpdates/86400/${id}/update`, `${id} ${results.push(id)}`, WRITE);
  const { cid: folder, blocks, type } = await rpc.files.stat('/board/postUpdates/86400');
  expect([blocks, type]).toEqual([2, 'directory']);
  expect(await cat(`${String(folder)}/b/update`)).toMatch(/^b /);
  // Kubo lays a rewritten file out in its own way, so here only the content has to agree.
  await rpc.files.write('/board/postUpdates/86400/a/update', 'A', WRITE);
  expect(await cat(String((await rpc.files.stat('/board/postUpdates/86400/a/update')).cid))).toBe('A');
  await rpc.files.rm('/board/postUpdates/86400/a', { recursive: true });
  const directory = encodeDirectory([{ name: 'page', cid: parseCid(String(block)), dagSize: 0 }], 0);
  results.push(String(await rpc.block.put(directory.block, { searchParams: { 'cid-codec': 'dag-pb' } })));
  await rpc.files.cp(`/ipfs/${String(directory.cid)}`, '/board/pages');
  expect(await cat(`${String((await rpc.files.stat('/board')).cid)}/pages/page`)).toBe('floodsub:topic');
  await rpc.files.mv('/board', '/moved');
  expect(await failureOf(rpc.files.stat('/board'))).toContain('file does not exist');
  results.push(String(folder), String(await rpc.files.flush('/moved')));

  const importKey = () => {
    const body = new FormData();
    body.append('file', new Blob([Uint8Array.from(key)]));
    return fetch(`${url}/key/import?arg=board&ipns-base=b58mh`, { method: 'POST', body, headers: { authorization } });
  };
  const { Id: name } = await (await importKey()).json();
  expect((await importKey()).status).toBe(500);
  for (const target of [folder, block]) {
    await rpc.name.publish(target, { key: 'board', allowOffline: true, ttl: '60000ms' });
    expect((await Array.fromAsync(rpc.name.resolve(name, { nocache: true }))).at(-1)).toBe(`/ipfs/${String(target)}`);
  }
  await rpc.key.rm('board');
  expect(await failureOf(rpc.name.publish(folder, { key: 'board' }))).toMatch(/no key/);

  const heard: string[] = [];
  await rpc.pubsub.subscribe('leaves/é', ({ data }) => heard.push(Buffer.from(data).toString()));
  expect(await rpc.pubsub.ls()).toContain('leaves/é');
  expect(await rpc.pubsub.peers('leaves/é')).toEqual([]);
  await rpc.pubsub.publish('leaves/é', Buffer.from('own message'));
  await expect.poll(() => heard).toEqual(['own message']);
  await rpc.pubsub.unsubscribe('leaves/é');
  await expect.poll(() => rpc.pubsub.ls()).not.toContain('leaves/é');

  const orphan = (await rpc.add('garbage', { pin: false })).cid;
  const collected = await Array.fromAsync(rpc.repo.gc());
  expect(collected.map((each) => each.cid?.multihash.digest)).toContainEqual(orphan.multihash.digest);
  expect((await fetch(`${url}/pubsub/ls`, { method: 'POST' })).ok).toBe(false);
  return [...results, name];
}

async function expectGuarded(api: KuboApi) {
  async function statusOf(url: string, headers: OutgoingHttpHeaders) {
    const [response] = await once(request(`${url}/id`, { method: 'POST', headers }).end(), 'response');
    return response.resume().statusCode;
  }
  const front = await startFront(api);
  try {
    for (const { url, authorization } of [api, front]) {
      expect(await statusOf(url, { authorization })).toBe(200);
      for (const headers of [{}, { authorization: 'Bearer wrong' }, { authorization, origin: 'https://example.test' }])
        expect([401, 403]).toContain(await statusOf(url, headers));
    }
    expect(await statusOf(front.url, { authorization: front.authorization, host: 'example.test' })).toBe(403);
  } finally {
    await front.close();
  }
}

test('the embedded engine and Kubo keep the same contract, with equal CIDs', async () => {
  const folder = mkdtempSync(path.join(tmpdir(), 'fiveleaf-contract-'));
  const [privateKey, boardKey] = [
    await generateKeyPair('Ed25519'),
    privateKeyToProtobuf(await generateKeyPair('Ed25519')),
  ];
  const embedded = await startEmbeddedEngine({
    folder,
    network: 'local',
    peers: [],
    onNetworkChange: ignore,
    log: ignore,
    garbageGraceMs: 0,
  });
  const plan = async () => ({ network: 'local' as const, privateKey, port: 0, trackers: [], peers: [] });
  const kubo = await startDaemon({ program: KUBO, repo: path.join(folder, 'kubo'), plan, log: ignore });
  try {
    const expected = await test.step('Kubo', () => runContract(kubo.api.url, kubo.api.authorization!, boardKey));
    expect(
      await test.step('embedded', () => runContract(embedded.rpc.url, embedded.rpc.authorization, boardKey)),
    ).toEqual(expected);
    await test.step('Kubo and our front for it refuse strangers', () => expectGuarded(kubo.api));
  } finally {
    await Promise.all([embedded.stop(), kubo.stop()]);
    rmSync(folder, { recursive: true });
  }
});
