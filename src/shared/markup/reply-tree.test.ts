import { expect, it } from 'vitest';
import type { Post } from '../model/post';
import { replyTree } from './reply-tree';

function postOf(text: string, number: number, repliesTo: string[] = []): Post {
  return { id: `${number}`, number, timestamp: 0, text, files: [], repliesTo, own: false };
}
/** The texts are those of No.2 and onward. Each row is drawn as a dot for each level, and its number. */
const drawn = (texts: string[]) =>
  replyTree(['', ...texts].map((text, index) => postOf(text, index + 1)))
    .map(({ id, depth }) => '.'.repeat(depth) + id)
    .join(' ');

it.each([
  ['answers follow their post, oldest first', ['', '', '>>2', '>>4', '>>2'], '2 .4 ..5 .6 3'],
  ['a quote of the opening post does not count', ['>>1', '>>1 >>2'], '2 .3'],
  ['several quotes of one branch lead to the latest', ['', '>>2', '>>3', '>>4 >>2'], '2 .3 ..4 ...5'],
  ['an answer to two branches stays at the top', ['', '', '>>2 >>3', '>>4'], '2 3 4 .5'],
  ['so does an answer to two siblings', ['', '>>2', '>>2', '>>3 >>4'], '2 .3 .4 5'],
  ['quotes of itself and of later posts make no cycle', ['>>2 >>3', '>>2 >>3 >>4', '>>3'], '2 .3 ..4'],
  ['other threads, other boards and code do not count', ['', '>>99 >>2', '>>>/g/2', '[code]>>2[/code]'], '2 .3 4 5'],
])('%s', (_, texts, expected) => expect(drawn(texts)).toBe(expected));

it('follows a reply that names its parent without a quote', () => {
  expect(replyTree([postOf('', 1), postOf('', 2), postOf('', 3), postOf('', 4, ['2'])])).toEqual([
    { id: '2', depth: 0 },
    { id: '4', depth: 1 },
    { id: '3', depth: 0 },
  ]);
});

it('takes a chain of 20,000 in which each reply also quotes one far above it', () => {
  const posts = Array.from({ length: 20_001 }, (_, index) => postOf(`>>${index} >>${index >> 3}`, index + 1));
  expect(replyTree(posts).findIndex(({ depth }, index) => depth !== index)).toBe(-1);
});
