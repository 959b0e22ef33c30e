import { mkdtempSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { afterEach, beforeEach, expect, it } from 'vitest';
import { identifyMedia } from '../media/formats/identify';
import { Database } from '../store/database';
import { mediaIdOf } from '../store/media-index';
import { MIGRATIONS } from '../store/migrations';
import { blockFile, deleteSaved, dropFullFiles, trimCache } from './removal';
import { BOARD, madeUpPost, noisyPicture, refOf, TestLibrary, withPicture } from '#support/unit/library';

let library: TestLibrary;
beforeEach(() => void (library = new TestLibrary()));
afterEach(() => library.remove());

const [op, reply, other] = [madeUpPost(1, 'op'), madeUpPost(2, 'reply'), madeUpPost(3, 'other')];
const deleted = madeUpPost(2, '', { removal: { by: 'author' } });
const shown = () =>
  library.store.threads.view(refOf('p1')).posts.map(({ text, removal }) => (removal ? `${text}(${removal.by})` : text));
const store = async (url: string, bytes: Buffer) =>
  library.files.add(mediaIdOf(url), bytes, await identifyMedia(bytes));
const has = (url: string) => library.files.find(mediaIdOf(url)) !== undefined;

it('keeps and marks what is deleted or purged later, with the proof of what it said', () => {
  library.store.saved.add(library.read(op, [reply, other]));
  library.read(op, [deleted]);
  expect(shown()).toEqual(['op', 'reply(author)', 'other(unknown)']);
  expect(library.store.threads.proof(BOARD, 'p2')).toBe(reply.proof);
});

it('honours deletions when told to, but never takes an empty list for one', () => {
  library.store.settings.set('honourDeletions', true);
  library.store.saved.add(library.read(op, [reply, other]));
  library.read(op, []);
  expect(shown()).toEqual(['op', 'reply(unknown)', 'other(unknown)']);
  library.read(op, [reply, other]);
  expect(shown()).toEqual(['op', 'reply', 'other']);
  library.read(op, [deleted]);
  expect(shown()).toEqual(['op', '(author)']);
});

it('writes no post when an unchanged thread is read and saved again', () => {
  const { db, saved } = library.store;
  saved.add(library.read(op, [reply]));
  for (const [table, change] of ['posts', 'proofs', 'searchable'].flatMap((name) =>
    ['INSERT', 'UPDATE', 'DELETE'].map((verb) => [name, verb]),
  )) {
    db.run(
      `CREATE TEMP TRIGGER no_${change}_${table} AFTER ${change} ON ${table} BEGIN SELECT raise(ABORT, 'written'); END`,
    );
  }
  saved.add(library.read(op, [reply]));
  expect(() => library.read(op, [reply, other])).toThrow('written');
});

it('stores a picture once, and deletes it with the last thread that needs it', async () => {
  const [shared, own] = [await noisyPicture(20), await noisyPicture(20)];
  library.store.saved.add(library.read(withPicture(1, 'a/shared'), [withPicture(2, 'a/own')]));
  library.store.saved.add(library.read(withPicture(3, 'b/shared')));
  await Promise.all([store('a/shared', shared), store('a/own', own), store('b/shared', shared)]);
  expect(library.filesOnDisk()).toHaveLength(4);
  deleteSaved(library, refOf('p1'));
  expect([has('b/shared'), has('a/own'), library.filesOnDisk().length]).toEqual([true, false, 2]);
  deleteSaved(library, refOf('p3'));
  expect(library.filesOnDisk()).toEqual([]);
});

it('keeps the cache within its limit, oldest first, and never evicts what is saved', async () => {
  const { settings, saved, cache, db } = library.store;
  saved.add(library.read(withPicture(1, 'saved')));
  library.read(withPicture(2, 'old'), [withPicture(3, 'new')]);
  for (const url of ['saved', 'old', 'new']) {
    await store(url, await noisyPicture(400));
    db.run('UPDATE media_files SET used_at = used_at - 100');
  }
  settings.set('cacheMegabytes', 1);
  expect(cache.bytes()).toBeGreaterThan(2 ** 20);
  trimCache(library);
  expect(['saved', 'old', 'new'].map(has)).toEqual([true, false, true]);

  library.read(madeUpPost(4, 'x'.repeat(2 ** 20)));
  trimCache(library);
  expect(cache.bytes()).toBeLessThan(2 ** 20);
  expect([has('saved'), shown()]).toEqual([true, ['']]);
});

it('drops a board’s full files, and blocks a file under any link', async () => {
  const picture = await noisyPicture(20);
  library.store.saved.add(library.read(withPicture(1, 'first'), [withPicture(2, 'again')]));
  await store('first', picture);
  dropFullFiles(library, BOARD);
  expect(library.filesOnDisk()).toEqual([expect.stringContaining('thumbnail')]);
  blockFile(library, mediaIdOf('first'));
  await expect(store('again', picture)).rejects.toThrow('blocked');
  expect([library.filesOnDisk(), library.store.savedMedia.waiting()]).toEqual([[], []]);
});

it('does not save a deleted thread again with the rest of its board', () => {
  library.read(op);
  library.store.savedBoards.set(library.store.boards.ensure(BOARD), 'none');
  deleteSaved(library, refOf('p1'));
  library.read(other);
  expect(library.store.saved.all().map(({ thread }) => thread)).toEqual(['p3']);
});

it('opens a database from before saving, and has its threads read again for their proofs', () => {
  const folder = mkdtempSync(path.join(tmpdir(), 'fiveleaf-library-'));
  const old = new Database(path.join(folder, 'fiveleaf.sqlite'), MIGRATIONS.slice(0, 1));
  old.run(`INSERT INTO boards (site, key) VALUES ('made-up', 'b')`);
  old.run(`INSERT INTO threads VALUES (1, 1, 'p1', 0, 1, 0, 0, 0, 0, 'r')`);
  old.run(
    `INSERT INTO posts (board_id, thread_id, key, timestamp, text, replies_to, digest) VALUES (1, 1, 'p1', 1, 'old', '[]', '')`,
  );
  old.close();
  library.remove();
  library = new TestLibrary(folder);
  library.store.saved.add(1);
  expect([shown(), library.store.threads.revisions(BOARD)]).toEqual([['old'], { p1: '' }]);
});
