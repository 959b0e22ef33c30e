import { expect, test } from 'vitest';
import type { Post } from '../model/post';
import { linkPosts, sameLinks, type LinkedPost } from './post-links';

function post(number: number, text: string, repliesTo: string[] = []): Post {
  return { id: `id-${number}`, number, text, repliesTo, timestamp: number, files: [], own: false };
}

function numbers(posts: LinkedPost[] = []): (number | undefined)[] {
  return posts.map(({ number }) => number);
}

test('an answer that the text does not quote is linked apart, and each gives one backlink', () => {
  const [first, second, third] = linkPosts([
    post(1, 'Opening'),
    post(2, 'Reply'),
    post(3, '>>1 >>1 >>99', ['id-1', 'id-2', 'id-elsewhere']),
  ]);
  expect(numbers(third?.links.quoted)).toEqual([1]);
  expect(numbers(third?.links.unquoted)).toEqual([2]);
  expect(numbers(first?.links.backlinks)).toEqual([3]);
  expect(numbers(second?.links.backlinks)).toEqual([3]);
});

test('a new reply changes the links of only the posts that it quotes', () => {
  const posts = [post(1, 'Opening'), post(2, '>>1'), post(3, '>>2')];
  const after = linkPosts([...posts, post(4, '>>2')]);
  expect(linkPosts(posts).map(({ links }, index) => sameLinks(links, after[index]!.links))).toEqual([
    true,
    false,
    true,
  ]);
});
