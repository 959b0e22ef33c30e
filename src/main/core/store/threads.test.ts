import { beforeEach, expect, it } from 'vitest';
import type { PostRecord } from '#common/records';
import { openStore, type Store } from './store';

const board = { site: 'site', board: 'board' };
const ref = { ...board, thread: 'op' };
const NOW = 1000;
let store: Store;
let boardId: number;

const post = (id: string, number: number, fields: Partial<PostRecord> = {}): PostRecord => ({
  id,
  number,
  timestamp: NOW,
  text: id,
  files: [],
  repliesTo: [],
  ...fields,
});
const thread = (op: PostRecord) => ({
  op,
  replyCount: 0,
  bumpedAt: NOW,
  pinned: false,
  locked: false,
  archived: false,
});
const list = (ops: PostRecord[], now = NOW) => store.threadWriter.listing(boardId, ops.map(thread), now);
const read = (replies: PostRecord[], now = NOW) =>
  store.threadWriter.replies(boardId, { thread: 'op', revision: 'r', replies }, now);
const ids = () => store.threads.view(ref).posts.map(({ id }) => id);

beforeEach(() => {
  store = openStore(':memory:');
  boardId = store.boards.ensure(board);
  list([post('op', 1)]);
});

it('orders replies as the board accepted them, whatever their clocks say', () => {
  read([post('late', 3, { timestamp: 1 }), post('early', 2, { timestamp: 2000 })]);
  expect(ids()).toEqual(['op', 'early', 'late']);
});

it('reports only what changed', () => {
  read([post('a', 2), post('b', 3), post('c', 4)]);
  expect(list([post('op', 1)])).toEqual([]);
  expect(read([post('a', 2), post('b', 3, { text: 'edited' })])).toEqual({
    thread: 'op',
    changed: ['b'],
    removed: ['c'],
  });
});

it('keeps an accepted reply until the board lists it, or clearly never will', () => {
  store.threadWriter.accepted(boardId, 'op', post('mine', 2), NOW);
  read([]);
  expect(ids()).toEqual(['op', 'mine']);
  expect(store.threads.revisions(board)).not.toEqual({ op: 'r' });
  read([], NOW + 600);
  expect(ids()).toEqual(['op']);
  expect(store.threads.revisions(board)).toEqual({ op: 'r' });
});

it('does not call a new thread gone because an older listing lacks it', () => {
  const listed = () => store.threads.listed(board).map(({ op }) => op.id);
  store.threadWriter.accepted(boardId, 'new', post('new', 2), NOW);
  list([post('op', 1)]);
  expect(listed()).toEqual(['new', 'op']);
  list([post('op', 1), post('new', 2)]);
  list([post('op', 1)]);
  expect(listed()).toEqual(['op']);
});

it('gives a reused number to the post that the board still has', () => {
  store.identities.addOwnPost(ref, 'op', store.identities.current.id);
  list([post('successor', 1)]);
  expect(store.threads.byNumber(board, 1)?.post).toMatchObject({ id: 'successor', own: false });
  expect(store.threads.thread(ref)).toMatchObject({ gone: true, op: { own: true } });
});

it('forgets the file of a post that was removed', () => {
  read([post('a', 2, { files: [{ url: 'https://a.test/a.png', name: 'a.png', kind: 'image', spoiler: false }] })]);
  const { id } = store.threads.view(ref).posts[1]!.files[0]!;
  expect(store.media.posted(id)?.url).toBe('https://a.test/a.png');
  read([post('a', 2, { text: '', removal: { by: 'moderator' } })]);
  expect(store.media.posted(id)).toBeUndefined();
});

it('orders threads bumped in the same second by their newest shown post, as the manager does', () => {
  list([post('op', 1), post('other', 2)]);
  read([post('reply', 3)]);
  expect(store.threads.bumpOrder(board)).toEqual(['op', 'other']);
  read([post('reply', 3, { removal: { by: 'moderator' } })]);
  expect(store.threads.bumpOrder(board)).toEqual(['other', 'op']);
});
