import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { cpSync, readdirSync, statSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { importFile } from '../content/import-file';
import { openIpfsStore } from '../store';
import {
  all,
  cat,
  importKey,
  isStored,
  never,
  PATIENTLY,
  startNode,
  temporaryFolder,
  upTo,
} from '#support/unit/ipfs-nodes';

const WRITE = { create: true, truncate: true, parents: true };
const HOUR_MS = 3_600_000;

/** Stops the clock, and returns the function that moves it on. Timers keep running. */
function holdClock(): (ms: number) => void {
  vi.useFakeTimers({ toFake: ['Date'] });
  onTestFinished(() => void vi.useRealTimers());
  return (ms) => vi.setSystemTime(Date.now() + ms);
}

describe('on disk', () => {
  test('everything is there after a crash, and the node has the same address', async () => {
    const first = await startNode();
    const name = await importKey(first);
    const { path } = await first.kubo.add('a post');
    await first.kubo.name.publish(path, { key: 'board' });
    await first.kubo.files.write('/board/update', 'an update', WRITE);
    const shared = await first.engine.shareFile('post:1', 'leaf.png', Buffer.from('a picture'));
    // The files of a running engine are what a killed one leaves.
    const folder = temporaryFolder();
    cpSync(first.folder, folder, { recursive: true });
    await first.engine.stop();

    const second = await startNode({ folder, garbageGraceMs: 0 });
    await all(second.kubo.repo.gc());
    expect(second.address).toBe(first.address);
    expect(await all(second.kubo.name.resolve(name))).toEqual([`/ipfs/${path}`]);
    expect(await cat(second, path)).toBe('a post');
    expect(await cat(second, `${String(await second.kubo.files.flush('/board'))}/update`)).toBe('an update');
    expect(await cat(second, `${shared}/leaf.png`)).toBe('a picture');
    expect(second.engine.holds('')).toMatchObject([{ holder: 'post:1', cid: shared }]);
    expect(await second.kubo.name.publish(path, { key: 'board' })).toMatchObject({ name });
  });

  test('a node whose port is taken listens on another', async () => {
    const first = await startNode();
    await first.engine.stop();
    const [, , , , port, , id] = first.address.split('/');
    const squatter = createServer().listen(Number(port), '127.0.0.1');
    onTestFinished(() => void squatter.close());
    await once(squatter, 'listening');

    const { address } = await startNode({ folder: first.folder });
    expect(address).not.toBe(first.address);
    expect(address).toContain(id);
  });

  test('only the user can read the files', async ({ skip }) => {
    skip(process.platform === 'win32', 'Machine limit: it reads Unix permissions.');
    const folder = join(temporaryFolder(), 'ipfs');
    await startNode({ folder });
    expect(statSync(folder).mode & 0o777).toBe(0o700);
    expect(readdirSync(folder).map((file) => statSync(join(folder, file)).mode & 0o777)).toEqual([0o600, 0o600, 0o600]);
  });

  test('a database from a newer release is refused', async () => {
    const folder = temporaryFolder();
    new Sqlite(join(folder, 'ipfs.sqlite')).exec('PRAGMA user_version = 1000').close();
    await expect(startNode({ folder })).rejects.toMatchObject({ code: 'unsupported' });
  });

  test('a name moves on even when the clock is set back', async () => {
    const moveClock = holdClock();
    const node = await startNode();
    const name = await importKey(node);
    await node.kubo.name.publish((await node.kubo.add('old')).path, { key: 'board' });
    moveClock(-HOUR_MS);
    const { path } = await node.kubo.add('new');
    await node.kubo.name.publish(path, { key: 'board' });
    expect(await all(node.kubo.name.resolve(name))).toEqual([`/ipfs/${path}`]);
  });
});

describe('garbage collection', () => {
  test('the grace period starts when a file is unpinned, replaced or released', async () => {
    const moveClock = holdClock();
    const node = await startNode({ garbageGraceMs: HOUR_MS });
    const { kubo, engine } = node;
    const page = (await kubo.add(randomBytes(600_000))).path;
    await kubo.files.write('/board/post/update', 'old', WRITE);
    const oldUpdate = `${String(await kubo.files.flush('/board'))}/post/update`;
    const picture = `${await engine.shareFile('post:1', 'leaf.png', randomBytes(600_000))}/leaf.png`;
    const storedAfter = async (ms: number): Promise<boolean[]> => {
      moveClock(ms);
      await all(kubo.repo.gc());
      return Promise.all([page, oldUpdate, picture].map((path) => isStored(node, path)));
    };

    expect(await storedAfter(2 * HOUR_MS)).toEqual([true, true, true]);
    await kubo.pin.rm(page);
    await kubo.files.write('/board/post/update', 'new', WRITE);
    await engine.release('post:1');
    expect(await storedAfter(HOUR_MS - 1)).toEqual([true, true, true]);
    expect(await storedAfter(2)).toEqual([false, false, false]);
    expect(await cat(node, `${String(await kubo.files.flush('/board'))}/post/update`)).toBe('new');
  });

  test('a file stays while any holder needs it', async () => {
    const moveClock = holdClock();
    const node = await startNode({ garbageGraceMs: 0 });
    const cid = await node.engine.shareFile('mine:1', 'leaf.png', Buffer.from('a picture'));
    await node.engine.keep('board:1', cid, upTo(100));
    await node.engine.release('mine:1');
    moveClock(1);
    await all(node.kubo.repo.gc());
    expect(await cat(node, `${cid}/leaf.png`)).toBe('a picture');
    expect([node.engine.holds('mine:').length, node.engine.holds('board:').length]).toEqual([0, 1]);
  });

  test('the engine collects by itself', async () => {
    const node = await startNode({ garbageGraceMs: 0, garbageIntervalMs: 20 });
    const { path } = await node.kubo.add('loose', { pin: false });
    await expect.poll(() => isStored(node, path), PATIENTLY).toBe(false);
  });

  test('blocks that are on their way to being pinned are spared', async () => {
    const moveClock = holdClock();
    const store = openIpfsStore(temporaryFolder(), 0);
    onTestFinished(() => store.close());
    await store.garbage.protect(async () => {
      await importFile(randomBytes(600_000), 0, (cid, block) => store.blocks.put(cid, block));
      moveClock(HOUR_MS);
      expect(await store.garbage.collect(never())).toEqual([]);
    });
    expect(await store.garbage.collect(never())).toHaveLength(4);
  });

  test('the space of removed blocks goes back to the file system', async () => {
    const moveClock = holdClock();
    const node = await startNode({ garbageGraceMs: 0 });
    await node.kubo.add(randomBytes(6_000_000), { pin: false });
    moveClock(1);
    await all(node.kubo.repo.gc());
    await node.engine.stop();
    expect(statSync(join(node.folder, 'ipfs.sqlite')).size).toBeLessThan(500_000);
  });
});
