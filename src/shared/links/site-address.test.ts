import { expect, test } from 'vitest';
import { parseAddress } from './parse-address';
import { formatPlace } from './place';

test.each([
  ['https://boards.4chan.org/g/thread/123/some-slug#p456', '4chan.org/g/thread/123', '456'],
  ['boards.4channel.org/g/catalog#s=tea', '4chan.org/g/catalog?q=tea'],
  ['https://a.4cdn.org/3/thread/1.json', '4chan.org/3/thread/1'],
  ['4chan.org/3/', '4chan.org/3'],
  ['4chan.org/3/2', '4chan.org/3/2'],
  ['https://www.Chan.test/%CE%BB/res/123+50.html#q456', 'chan.test/λ/thread/123', '456'],
  ['http://127.0.0.1:8080/vi/g/index.html', '127.0.0.1:8080/vi/g'],
  ['http://nas:81/vi/3/1', 'nas:81/vi/3/1'],
  ['http://[::1]:81/g/archive', '[::1]:81/g/archive'],
  ['https://chan.test/g/res/123-green-tea.html#456', 'chan.test/g/thread/123', '456'],
  ['https://chan.test/g/res/123-%D1%87%D0%B0%D0%B9+50.html#reply_456', 'chan.test/g/thread/123', '456'],
  ['https://chan.test/g/res/123%2B50.html#i456', 'chan.test/g/thread/123', '456'],
  ['https://chan.test/g/res/123_green_tea.html', 'chan.test/g/thread/123'],
  ['https://chan.test/vi/mod.php?/g/res/123-tea.html#456', 'chan.test/vi/g/thread/123', '456'],
  ['https://boards.4chan.org/biz/thread/123/tea.eth#pc456', '4chan.org/biz/thread/123', '456'],
  ['/g/thread/123', '*/g/thread/123'],
  ['/g/res/123.html#456', '*/g/thread/123', '456'],
])('%s is %s', (pasted, address, postId?) => {
  const parsed = parseAddress(pasted);
  expect([formatPlace(parsed.place), parsed.postId]).toEqual([address, postId]);
  if (!address.startsWith('*')) expect(parseAddress(address).place).toEqual(parsed.place);
});

test.each([
  '/g/',
  'g/2',
  'tea.bso/catalog',
  'https://5chan.app/g/catalog',
  'https://mirror.test/#/g/catalog',
  `g/thread/Qm${'a'.repeat(44)}`,
])('%s is on 5chan', (pasted) => {
  expect(parseAddress(pasted).place.site).toBe('5chan');
});

test.each(['https://chan.test/', 'chan.test/g/thread/0', 'chan.test/g/thread/abc'])('%s is refused', (pasted) => {
  expect(() => parseAddress(pasted)).toThrow('names no board or thread on chan.test');
});

test.each(['chan.test/\\/a/g', 'chan.test/\\other.test/g', 'https://tea.bso/g'])(
  '%s is refused, rather than taken for another site',
  (pasted) => expect(() => parseAddress(pasted)).toThrow(/names no board or thread on (chan.test|tea.bso)/),
);

test('a board that is named like a view keeps its page number', () => {
  expect(formatPlace(parseAddress('chan.test/boards/archive/1').place)).toBe('chan.test/boards/archive/1');
});
