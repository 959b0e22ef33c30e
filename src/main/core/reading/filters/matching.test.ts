import { expect, test } from 'vitest';
import type { FilterKind } from '#shared/model/filter';
import type { Post } from '#shared/model/post';
import { checkExpression, testEach } from './expression';
import { matcherOf, FilterInput } from './matching';

function matches(kind: FilterKind, value: string, fields: Partial<Post>) {
  const post = { id: 'p', text: '', timestamp: 0, files: [], repliesTo: [], own: false, ...fields };
  return matcherOf({ kind, value, action: 'hide', withReplies: false, enabled: true })([
    new FilterInput(post, () => undefined),
  ])?.[0];
}

test.each([
  ['word', 'tea', { text: 'Steam, then TEA.' }, true],
  ['word', 'tea', { text: 'steam teas' }, false],
  ['word', 'tea', { subject: 'ｔ\u200Bｅａ' }, true],
  ['word', 'green tea', { text: 'green\n tea' }, true],
  ['word', 'чай', { text: 'чайник' }, false],
  ['word', '茶', { text: '緑茶が好き' }, true],
  ['word', 'c++', { text: 'c++20' }, true],
  ['word', '.*', { text: 'anything' }, false],
  ['word', '\u200B', { text: 'anything' }, false],
  ['regex', '^b$', { text: 'a\nB' }, true],
  ['regex', '/^b$/', { text: 'a\nB' }, false],
  ['name', 'anonymous', {}, true],
  ['name', 'Leaf', { name: 'Leafy' }, false],
  ['trip', 'abc', { trip: '!!abc' }, true],
  ['trip', 'abc', { name: '!abc' }, false],
  ['id', 'ID: x1', { posterId: { text: 'x1', hue: 0 } }, true],
] as const)('%s %j on %j is %s', (kind, value, fields, expected) => {
  expect(matches(kind, value, fields)).toBe(expected);
});

test('a global flag carries nothing over from one post to the next', () => {
  const posts = ['a', 'a'].map((text) => new FilterInput({ text, files: [] } as unknown as Post, () => undefined));
  expect(matcherOf({ kind: 'regex', value: '/a/g', action: 'hide', withReplies: false, enabled: true })(posts)).toEqual(
    [true, true],
  );
});

test('a runaway expression is stopped, and the next one works', () => {
  expect(testEach(/(xy|xy)+$/, ['fine', `${'xy'.repeat(60)}!`])).toBeUndefined();
  expect(testEach(/fine/, ['fine', 'no'])).toEqual([true, false]);
  expect(() => checkExpression(String.raw`^(\w+\s?)*$`)).toThrow('would take too long');
  expect(() => checkExpression('[a')).toThrow('unterminated character class');
});
