import { expect, test } from 'vitest';
import { tokenizePost } from './dialects';
import { COVER, excerptLines, spellCovers } from './excerpt';

const lines = (text: string, length = 100) =>
  excerptLines(tokenizePost({ text, role: 'owner' }), length).map((line) => [line.text, line.isGreen]);

test('an excerpt keeps its lines and its greentext, and drops empty lines', () => {
  expect(lines('>be me\n\n\n>>12 no\n[b]bold\n>green[/b]\n[code]>a\nb[/code]')).toEqual([
    ['>be me', true],
    ['>>12 no', false],
    ['bold', false],
    ['>green', true],
    ['>a', false],
    ['b', false],
  ]);
});

test('a spoiler is one cover whatever it holds, and an empty one is nothing', () => {
  expect(lines('>a [spoiler]long\nsecret[/spoiler]')[0]).toEqual([`>a ${COVER}`, true]);
  expect(JSON.stringify(lines('>a [spoiler]long\nsecret[/spoiler]'))).not.toContain('secret');
  expect(lines('sp[spoiler][/spoiler]am')).toEqual([['spam', false]]);
  expect(spellCovers(`a ${COVER}`)).toBe('a [spoiler]');
});

test('the length is shared by the lines', () => {
  expect(lines('abc\ndefgh\nmore', 5)).toEqual([
    ['abc', false],
    ['de…', false],
  ]);
});
