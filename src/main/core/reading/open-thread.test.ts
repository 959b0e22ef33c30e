import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import type { PostRecord } from '#common/records';
import { Database } from '../store/database';
import { MIGRATIONS } from '../store/migrations';
import { replyTrees } from '../store/migrations/014-reply-trees';
import { openStore } from '../store/store';
import { keptTree, partOfThread, sortTree } from './open-thread';

const ref = { site: 'site', board: 'board', thread: '1' };
const range = (from: number, to: number) => Array.from({ length: to - from + 1 }, (_, index) => from + index);
/** Each reply from No.52 on answers the one fifty before it. */
const postOf = (number: number): PostRecord => ({
  id: `${number}`,
  number,
  timestamp: 0,
  text: number > 51 ? `>>${number - 50}` : '',
  files: [],
  repliesTo: [],
});

/** A thread in a file that was made before trees were kept. */
function newThread() {
  const folder = mkdtempSync(path.join(tmpdir(), 'fiveleaf-db-'));
  const file = path.join(folder, 'test.sqlite');
  new Database(file, MIGRATIONS.slice(0, MIGRATIONS.indexOf(replyTrees))).close();
  const store = openStore(file);
  onTestFinished(() => {
    store.db.close();
    rmSync(folder, { recursive: true });
  });
  const boardId = store.boards.ensure(ref);
  const state = { replyCount: 0, bumpedAt: 0, pinned: false, locked: false, archived: false };
  store.threadWriter.listing(boardId, [{ op: postOf(1), ...state }], 0);
  const read = (numbers: number[]) =>
    store.threadWriter.replies(boardId, { thread: '1', revision: 'r', replies: numbers.map(postOf) }, 0);
  return { store, read };
}

it.each([false, true])('gives the slice of the whole order around any post (as a tree: %s)', (asTree) => {
  const { store, read } = newThread();
  read(range(2, 101));
  keptTree(store, ref);
  // No.3 is purged, and forty replies come after the tree was sorted.
  const stored = range(2, 141).filter((number) => number !== 3);
  read(stored);
  const inTree = range(2, 51).flatMap((number) => (number === 3 ? 53 : [number, number + 50]));
  const order = (asTree ? [...inTree, ...range(102, 141)] : stored).map(String);

  for (const near of [...order, '1', 'unknown', undefined]) {
    const { posts, omitted, tree } = partOfThread(store, ref, near, asTree);
    const before = Math.max(0, Math.floor(order.indexOf(near ?? '') / 4) - 2) * 4;
    const slice = order.slice(before, before + 32);
    expect(omitted).toEqual({ before, after: order.length - before - slice.length });
    expect(posts.map(({ id }) => id)).toEqual(['1', ...slice.toSorted((a, b) => Number(a) - Number(b))]);
    expect(tree?.map(({ id }) => id)).toEqual(asTree ? slice.filter((id) => Number(id) < 102) : undefined);
  }
});

it('sorts a thread once it has been read, and again only when asked', () => {
  const { store, read } = newThread();
  expect(partOfThread(store, ref, undefined, true).tree).toEqual([]);
  read([2, 3]);
  const first = [
    { id: '2', depth: 0 },
    { id: '3', depth: 0 },
  ];
  expect(partOfThread(store, ref, '3', true)).toMatchObject({ tree: first, omitted: undefined });
  read([2, 3, 52]);
  expect(keptTree(store, ref)).toEqual(first);
  sortTree(store, ref);
  expect(keptTree(store, ref)).toEqual([first[0], { id: '52', depth: 1 }, first[1]]);
});
