import { expect, test } from 'vitest';
import { brakesSchema, NO_BRAKES } from '#shared/model/brakes';
import { Blocklists, filesOf } from './blocklists';

const lists = new Blocklists(
  brakesSchema.parse({
    ...NO_BRAKES,
    words: ['ass', 'Buy  now', '賭場', 'c++', '💊'],
    hosts: ['*.Spam.example', 'bücher.example'],
  }),
);

test.each([
  { content: 'you ASS!' },
  { content: 'a\u200Bss' },
  { content: 'ａｓｓ' },
  { content: 'a[spoiler][/spoiler]ss' },
  { content: 'buy\nnow' },
  { content: '最好的賭場在這' },
  { content: 'c++17' },
  { title: 'x💊x' },
  { author: { displayName: 'ass' } },
  { gallery: [{ url: 'https://a.example/a.png', alt: 'ass' }] },
  { crosspost: { comment: { crosspost: { comment: { content: 'ass' } } } } },
  { content: 'see spam.example.' },
  { content: '(https://user@WWW.spam.example:81/a)' },
  { content: 'https://sp%61m.example' },
  { content: 'https://spam。example/' },
  { content: 'xn--bcher-kva.example' },
  { link: 'https://spam.example./a.png' },
  { gallery: [{ url: 'https://bücher.example/a.png' }] },
])('%j is blocked', (post) => {
  expect(lists.findFault(post)).toMatch(/^This board does not allow/);
});

test.each([
  { content: 'a classic assessment of bass' },
  { content: 'nospam.example and spam.example.org' },
  { link: 'https://a.example/a.png', gallery: 5, crosspost: 'ass', author: null },
])('%j is let through', (post) => {
  expect(lists.findFault(post)).toBeUndefined();
});

test('the files of a post take in its gallery and its crossposts, but no plain link', () => {
  const crosspost = { comment: { link: 'https://a.example/c.mp4' } };
  expect(filesOf({ link: 'https://a.example/page', gallery: [{ url: 'https://a.example/b.png' }], crosspost })).toEqual(
    ['https://a.example/b.png', 'https://a.example/c.mp4'],
  );
});

test.each(['a.avif', 'a.jfif', 'a.opus', 'a.pdf'])('%s is a file, though boards do not count it as media', (name) => {
  expect(filesOf({ link: `https://a.example/${name}` })).toHaveLength(1);
});
