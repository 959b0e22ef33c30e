import { expect, test } from 'vitest';
import { htmlToTokens } from '#shared/markup/site-html/to-tokens';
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

test.each<[string, Partial<Post>]>([
  ['a spoiler inside it', { text: 'sp[spoiler][/spoiler]am' }],
  ['a spoiler over part of it', { text: 'sp[spoiler]a[/spoiler]m' }],
  ['a spoiler against it', { text: 'buy[spoiler]spam[/spoiler]' }],
  ['inline code', { text: '`sp`am' }],
  ['other empty tags', { text: 's[code][/code]p[math] [/math]a[B][/b]m' }],
  ['a block of code against it', { text: 'buy[code]spam[/code]' }],
  ['a formula', { text: String.raw`[math]\text{sp}\mathrm{am}[/math]` }],
  ['a link’s label', { text: 'sp[am](https://a.test)' }],
  ['a link’s address', { text: '[tea](https://spam.test)' }],
  ['staff styles', { text: '[b]sp[/b][i]am[/i]', role: 'moderator' }],
  ['the styles of /qst/', { text: '[b]sp[/b]am', dialect: '5chan-qst' }],
  ['a site’s HTML', { tokens: htmlToTokens('<s>s</s>p<wbr>&#97;<b>m</b>', 'https://a.test/') }],
  ['invisible characters', { text: 'sp\u200B\u034Fam' }],
  ['a crosspost', { crossposts: [{ id: 'c', thread: 'c', timestamp: 0, text: 'sp[spoiler][/spoiler]am' }] }],
])('a word is found in spite of %s', (_, fields) => {
  expect([matches('word', 'spam', fields), matches('regex', 'spam', fields)]).toEqual([true, true]);
});

test.each<[string, Partial<Post>, boolean]>([
  ['spoiler', { text: '[spoiler]x[/spoiler]' }, false],
  ['code', { text: '[code]x[/code]' }, false],
  ['frac', { text: String.raw`[math]\frac12[/math]` }, false],
  ['red', { text: '[red]x[/red]', dialect: '5chan-qst' }, false],
  ['amp', { tokens: htmlToTokens('a &amp; b', 'https://a.test/') }, false],
  ['spoiler', { text: '[spoiler]never closed' }, true],
  ['spoiler', { text: '[code][spoiler]x[/spoiler][/code]' }, true],
])('markup counts only where it is shown: %j in %j is %s', (value, fields, expected) => {
  expect([matches('word', value, fields), matches('regex', value, fields)]).toEqual([expected, expected]);
});

test('an expression can still look for an invisible character', () => {
  expect(matches('regex', String.raw`\u200B`, { text: 'a\u200Bb' })).toBe(true);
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
