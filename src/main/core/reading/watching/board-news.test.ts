import { afterEach, expect, test } from 'vitest';
import type { ApiEvent } from '#shared/api/events';
import { BOARD, madeUpPost, refOf, TestLibrary } from '#support/unit/library';
import { Emitter } from '#common/async/emitter';
import { Filters } from '../filters/filters';
import { boardNews, indexPageOf } from './board-news';

let parts: TestLibrary;
afterEach(() => parts.remove());

function listing(...numbers: number[]) {
  parts = new TestLibrary();
  const { store, sites } = parts;
  const filters = new Filters(store, new Emitter<ApiEvent>());
  for (const number of numbers) parts.read(madeUpPost(number, `Thread ${number}`));
  const news = () => boardNews(store, filters, BOARD);
  return {
    store,
    fresh: () => news().fresh,
    look: () => store.boards.setSeenThreads(BOARD, news().listed),
    hide: (value: string) => filters.save({ kind: 'word', value, action: 'hide', withReplies: false, enabled: true }),
    pageOf: (thread: string) => indexPageOf(store, sites, filters, refOf(thread)),
  };
}

test('a thread is new if it was started since the last look, and is neither hidden nor visited', () => {
  const { store, fresh, look, hide } = listing(10, 20);
  expect(fresh()).toEqual([]);
  look();
  for (const number of [15, 30, 40, 50]) parts.read(madeUpPost(number, `Thread ${number}`));
  hide('40');
  store.places.visit(refOf('p50'));
  expect(fresh()).toEqual(['p30']);
  look();
  expect(fresh()).toEqual([]);
});

test('a thread is new although it has the number of one that was seen and purged', () => {
  const { store, fresh, look } = listing(10, 20, 21);
  look();
  for (const thread of ['p20', 'p21']) parts.ingest.storeGone(refOf(thread));
  const op = madeUpPost(20, 'Another', { id: 'new20' });
  store.threadWriter.accepted(store.boards.ensure(BOARD), op.id, op, op.timestamp);
  expect(fresh()).toEqual(['new20']);
});

test('a thread’s page is the one on which the index shows it', () => {
  const { pageOf, hide } = listing(...Array.from({ length: 31 }, (_, index) => index + 1));
  expect(['p17', 'p16', 'p1', 'p99'].map(pageOf)).toEqual([
    { page: 1, pages: 3 },
    { page: 2, pages: 3 },
    { page: 3, pages: 3 },
    undefined,
  ]);
  hide('31');
  expect(pageOf('p16')).toEqual({ page: 1, pages: 2 });
});
