import { afterEach, expect, test } from 'vitest';
import type { ApiEvent } from '#shared/api/events';
import { LIMITS } from '#shared/model/limits';
import { BOARD, madeUpPost, refOf, TestLibrary, threadOf } from '#support/unit/library';
import { Filters } from '../filters/filters';
import { Emitter } from '#common/async/emitter';
import { markUnread } from './mark-unread';
import { Watcher } from './watcher';

const cleanUps: (() => void)[] = [];
afterEach(() => cleanUps.splice(0).forEach((cleanUp) => cleanUp()));

const ref = refOf('p1');
const op = madeUpPost(1, 'One', { subject: 'Tea' });
const replies = [2, 3, 4, 5].map((number) => madeUpPost(number, 'Plain'));

/** Sets up a thread that has been read up to post 5, and whose post 3 is the user's. */
function reading() {
  const parts = new TestLibrary();
  const { store } = parts;
  const events = new Emitter<ApiEvent>();
  const filters = new Filters(store, events);
  const watcher = new Watcher({
    store,
    ingest: parts.ingest,
    sites: parts.sites,
    filters,
    events,
    log: () => undefined,
  });
  cleanUps.push(() => (watcher.stop(), parts.remove()));
  parts.read(op, replies);
  store.identities.addOwnPost(ref, 'p3', store.identities.current.id);
  watcher.set(ref, true);
  store.places.markRead(ref, ['p1', 'p2', 'p3', 'p4', 'p5']);
  return { parts, store, filters, watcher, first: async () => (await watcher.list())[0]! };
}

test('a reply by quote, by link or from another thread is a reply to the user, and one in code is not', async () => {
  const { parts, watcher } = reading();
  parts.read(op, [
    ...replies,
    madeUpPost(6, '>>3'),
    madeUpPost(7, 'Yes', { repliesTo: ['p3'] }),
    madeUpPost(8, '[code]>>3[/code]'),
  ]);
  parts.read(madeUpPost(9, 'See >>3'));
  watcher.set(refOf('p9'), true);
  expect((await watcher.list()).map(({ unread, repliesToYou }) => [unread, repliesToYou])).toEqual([
    [1, ['p9']],
    [3, ['p6', 'p7']],
  ]);
});

test('numbers that are handed out again are neither read nor the user’s', async () => {
  const { parts, first } = reading();
  parts.read(op, [replies[0]!, madeUpPost(3, 'A stranger', { id: 'new3' }), madeUpPost(4, '>>3', { id: 'new4' })]);
  expect(await first()).toMatchObject({ unread: 2, repliesToYou: [] });
});

test('the entry and the read position outlive the cached thread', async () => {
  const { parts, store, watcher, first } = reading();
  store.cache.removeThread(store.saved.idOf(ref)!);
  watcher.recount();
  expect(await first()).toMatchObject({ title: 'Tea', unread: 0 });
  parts.read(op, [...replies, madeUpPost(6, '>>3')]);
  expect(await first()).toMatchObject({ unread: 1, repliesToYou: ['p6'] });
});

test('a reply is announced once and stays unread, and work mode keeps its words back', async () => {
  const { parts, store, watcher, first } = reading();
  store.settings.set('workMode', true);
  parts.read(op, [...replies, madeUpPost(6, '>>3 Rude')]);
  const notices = (await Promise.all([watcher.takeNotices(), watcher.takeNotices()])).flat();
  expect(notices).toEqual([{ thread: ref, postId: 'p6', title: 'A reply to you', body: '' }]);
  expect(await first()).toMatchObject({ unread: 1 });
});

test('hidden posts and the replies that go with them do not count', async () => {
  const { parts, filters, first } = reading();
  parts.read(op, [...replies, madeUpPost(6, '>>3 spam'), madeUpPost(7, '>>6 >>3'), madeUpPost(8, 'Fine')]);
  filters.save({ kind: 'word', value: 'spam', action: 'hide', withReplies: true, enabled: true });
  expect(await first()).toMatchObject({ unread: 1, repliesToYou: [] });
});

test('a hidden thread counts nothing', async () => {
  const { parts, filters, watcher } = reading();
  parts.read(op, [...replies, madeUpPost(6, '>>3')]);
  filters.save({ kind: 'word', value: 'tea', action: 'hide', withReplies: false, enabled: true });
  expect(await watcher.count(ref)).toEqual({ unread: 0, repliesToYou: [] });
});

test('reading takes posts off the count, which stays what a fresh count gives', async () => {
  const { parts, watcher } = reading();
  parts.read(op, [...replies, madeUpPost(6, '>>3'), madeUpPost(7, '>>3'), madeUpPost(8, 'Plain')]);
  expect(await watcher.count(ref)).toEqual({ unread: 3, repliesToYou: ['p6', 'p7'] });
  watcher.markRead(ref, ['p5', 'p6']);
  expect(await watcher.count(ref)).toEqual({ unread: 2, repliesToYou: ['p7'] });
  watcher.recount();
  expect(await watcher.count(ref)).toEqual({ unread: 2, repliesToYou: ['p7'] });
});

test('replies that only the board’s list counts are unread, until the user passes over them', async () => {
  const { parts, store, watcher } = reading();
  const unread = async () => (watcher.changed(ref), (await watcher.count(ref)).unread);
  const list = (replyCount: number) =>
    parts.ingest.storeListing(BOARD, { title: '', rules: [] }, [{ ...threadOf(op), replyCount }]);
  list(24);
  parts.ingest.storeReplies(BOARD, { thread: op.id, replies: [madeUpPost(25, 'Last')], judgesBelow: 0 });
  expect(await unread()).toBe(20);
  store.cache.removeThread(store.saved.idOf(ref)!);
  list(24);
  expect(await unread()).toBe(20);
  store.places.passOverUnfetched(ref);
  expect(await unread()).toBe(0);
  list(26);
  expect(await unread()).toBe(2);
  parts.read(op, [...replies, madeUpPost(6, 'The only one left')]);
  list(8);
  expect(await unread()).toBe(4);
});

test('marking as unread starts at a post or at the user’s place, and announces no reply again', async () => {
  const { parts, store, filters, watcher } = reading();
  parts.read(op, [...replies, madeUpPost(6, '>>3'), madeUpPost(7, 'Mine')]);
  store.identities.addOwnPost(ref, 'p7', store.identities.current.id);
  store.places.markRead(ref, ['p6', 'p7']);
  store.places.setAnchor(ref, { postId: 'p7', offset: 0 });
  expect(markUnread(store, filters, ref)).toEqual(['p6', 'p7']);
  expect(markUnread(store, filters, ref, 'p4')).toEqual(['p4', 'p5', 'p6', 'p7']);
  expect(() => markUnread(store, filters, ref, 'p7')).toThrow('your own posts');
  expect(() => markUnread(store, filters, ref, 'p99')).toThrow('that is stored');
  expect(await watcher.count(ref)).toEqual({ unread: 3, repliesToYou: ['p6'] });
  expect(await watcher.takeNotices()).toEqual([]);
});

test('a hidden thread is silent until it is unhidden, which leaves a wider filter in force', async () => {
  const { parts, store, filters, watcher, first } = reading();
  const hiding = { action: 'hide', withReplies: false, enabled: true } as const;
  filters.save({ ...hiding, kind: 'post', value: 'p1', board: BOARD });
  filters.save({ ...hiding, kind: 'word', value: 'tea' });
  filters.save({ ...hiding, kind: 'word', value: 'general', action: 'watch' });
  parts.read(op, [...replies, madeUpPost(6, '>>3')]);
  parts.read(madeUpPost(9, 'Tea general'));
  expect(await watcher.takeNotices()).toEqual([]);
  expect(await watcher.list()).toMatchObject([{ ref, unread: 0, repliesToYou: [] }]);

  filters.unhide(ref);
  expect(await first()).toMatchObject({ unread: 1, repliesToYou: ['p6'] });
  expect(filters.hidesThread(refOf('p9'))).toBe(true);
  expect(store.filters.all().map(({ kind, action }) => `${action} ${kind}`)).toEqual([
    'hide word',
    'watch word',
    'show post',
  ]);
  filters.ensure({ ...hiding, kind: 'post', value: 'p1', board: BOARD });
  expect(filters.hidesThread(ref)).toBe(true);
});

test('no filter watches again what the user has stopped watching, even after the history is cleared', async () => {
  const { store, filters, watcher } = reading();
  watcher.set(ref, false);
  store.places.forgetVisit();
  filters.save({ kind: 'word', value: 'tea', action: 'watch', withReplies: false, enabled: true });
  expect(await watcher.list()).toEqual([]);
});

test('it warns in the last tenth of the board, and near the reply limit', async () => {
  const { parts, first } = reading();
  const list = (newer: number, replyCount: number) =>
    parts.ingest.storeListing(BOARD, { title: '', rules: [], room: { threads: 20, replies: 100 } }, [
      { ...threadOf(op), replyCount },
      ...Array.from({ length: newer }, (_, index) => threadOf(madeUpPost(100 + index, 'Newer'))),
    ]);
  const endings = [];
  for (const [newer, replyCount] of [
    [17, 89],
    [18, 89],
    [17, 90],
  ] as const) {
    list(newer, replyCount);
    endings.push((await first()).ending);
  }
  expect(endings).toEqual([undefined, 'falling', 'filling']);
});

test('the oldest visits are forgotten, but never a watched thread’s read position', () => {
  const { store } = reading();
  store.db.transaction(() => {
    store.places.visit(ref);
    store.db.run('UPDATE places SET visited_at = 1');
    for (let count = 0; count < LIMITS.historyThreads + 5; count++) store.places.visit(refOf(`t${count}`));
  });
  expect(store.places.visits()).toHaveLength(LIMITS.historyThreads);
  expect(store.places.unreadPosts(ref)).toEqual([]);
});

test('a reply that is shown apart from its thread is still hidden with the post that it answers', () => {
  const { parts, store, filters } = reading();
  parts.read(op, [madeUpPost(6, 'spam'), madeUpPost(7, '>>6'), madeUpPost(8, '>>7'), madeUpPost(9, '>>1')]);
  filters.save({ kind: 'word', value: 'spam', action: 'hide', withReplies: true, enabled: true });
  const judged = filters.judgeApart(BOARD, store.threads.byIds(BOARD, ['p8', 'p9']));
  expect(judged.map(({ verdict }) => verdict?.action)).toEqual(['hide', undefined]);
});

test('a place whose post has been purged is the post before it', () => {
  const { parts, store } = reading();
  const anchor = { postId: 'p4', number: 4, offset: 30 };
  expect(store.threads.nearest(ref, anchor)).toEqual(anchor);
  parts.read(
    op,
    replies.filter(({ id }) => id !== 'p4'),
  );
  expect(store.threads.nearest(ref, anchor)).toEqual({ postId: 'p3', offset: 0 });
});

test.each([
  ['\u200B\u2060', 'One'],
  ['a\u202Eb', 'ab'],
])('the subject %j gives the title %j', async (subject, title) => {
  const { parts, first } = reading();
  parts.read(madeUpPost(1, 'One', { subject }), replies);
  expect((await first()).title).toBe(title);
});
