import { tokensOf } from '#shared/markup/post-tokens';
import { quotedNumbers } from '#shared/markup/quoted-numbers';
import type { Post } from '#shared/model/post';
import type { BoardRef } from '#shared/model/refs';
import { comparePosts } from '#shared/model/thread';
import type { ThreadReader } from '../../store/thread-reader';

/** The most extra posts that are read to filter one list of posts. */
const MOST_ANCESTORS = 2_000;
const MOST_QUOTES = 20;

/** The posts and the stored ones that they answer, however indirectly, oldest first. */
export function withAncestors(threads: ThreadReader, board: BoardRef, posts: readonly Post[]): Post[] {
  const found = new Map(posts.map((post) => [post.id, post]));
  // Iterating a Map also visits the posts that the loop adds.
  for (const post of found.values()) {
    if (found.size >= posts.length + MOST_ANCESTORS) break;
    const quoted = quotedNumbers(tokensOf(post))
      .slice(0, MOST_QUOTES)
      .flatMap((number) => threads.idOfNumber(board, number) ?? []);
    const unknown = [...post.repliesTo.slice(0, MOST_QUOTES), ...quoted].filter((id) => !found.has(id));
    if (unknown.length > 0) for (const earlier of threads.byIds(board, unknown)) found.set(earlier.id, earlier);
  }
  return [...found.values()].sort(comparePosts);
}
