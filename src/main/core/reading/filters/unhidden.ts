import { hiddenReplies, linkPosts } from '#shared/markup/post-links';
import type { Post } from '#shared/model/post';
import type { BoardRef } from '#shared/model/refs';
import type { Filters } from './filters';

/** Of a post that the filters have judged. */
export function isHidden({ hidden, verdict }: Post): boolean {
  return verdict?.action === 'hide' || hidden?.includes('post') === true;
}

/** A thread's posts without those hidden by hand, by a filter, or as replies. The opening post takes the rest with it. */
export function unhiddenPosts(filters: Filters, board: BoardRef, posts: Post[]): Post[] {
  const judged = filters.judge(board, posts);
  if (judged[0] && isHidden(judged[0])) return [];
  // Linking parses every post, which most threads can be spared.
  const answering = hiddenReplies(judged.some(({ verdict }) => verdict?.withReplies) ? linkPosts(judged) : []);
  return judged.filter((post) => !isHidden(post) && !answering.has(post.id));
}
