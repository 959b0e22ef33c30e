import { expect, test } from 'vitest';
import { parseAddress } from './parse-address';
import { formatPlace, type Place } from './place';

test.each([
  ['https://old.test/a/thread/1/#2', 'old.test/a/thread/1', '2'],
  ['https://old.test/a/thread/1/#q2', 'old.test/a/thread/1', '2'],
  ['https://old.test/a/thread/1/#2_1', 'old.test/a/thread/1', '2'],
  ['https://old.test/a/last/50/1/#2', 'old.test/a/thread/1', '2'],
  ['https://old.test/ff/a/last50/1', 'old.test/ff/a/thread/1'],
  ['https://old.test/a/post/2/', 'old.test/a/thread/2', '2'],
  ['https://old.test/a/post/2_1', 'old.test/a/thread/2', '2'],
  ['https://old.test/a/page/3/', 'old.test/a/3'],
  ['https://old.test/a/search/text/green%20tea/', 'old.test/a/search/text/green%20tea'],
  ['https://old.test/_/search/page/2/subject/thread/', 'old.test/_/search/subject/thread/page/2'],
  ['https://chan.test/post/2', 'chan.test/post/2'],
  ['https://chan.test/vi/search/res/2.html', 'chan.test/vi/search/thread/2'],
  ['https://chan.test/vi/search/catalog.html', 'chan.test/vi/search/catalog'],
])('%s is %s', (pasted, address, postId?) => {
  const parsed = parseAddress(pasted);
  expect([formatPlace(parsed.place), parsed.postId]).toEqual([address, postId]);
});

test.each(['', 'a/b?c#d&e=%25', 'tea.bso', 'thread', '..', 'page', '"緑 茶"'])(
  'a search for “%s” keeps its words',
  (words) => {
    const place: Place = { view: 'search', site: 'old.test', board: 'a', field: 'text', words, page: words ? 2 : 1 };
    expect(parseAddress(formatPlace(place)).place).toEqual(place);
  },
);

test('a search with a condition that would be dropped is refused', () => {
  expect(() => parseAddress('https://old.test/a/search/text/tea/start/2020-01-01/')).toThrow('by one of text,');
});
