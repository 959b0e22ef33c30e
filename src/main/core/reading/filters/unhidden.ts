import { hiddenReplies, linkPosts } from '#shared/markup/post-links';
import type { Post } from '#shared/model/post';
import type { BoardRef } from '#shared/model/refs';
import type { Filters } from './filters';

/** Whether a post is hidden by hand or by a filter. The post must have been through `Filters.judge`. */
export function isHidden({ hidden, verdict }: Post): boolean {
  return verdict?.action === 'hide' || hidden?.includes('post') === true;
}

/** A thread's posts without those hidden by hand, by a filter, or as replies. A hidden opening post hides all. */
export function unhiddenPosts(filters: Filters, board: BoardRef, posts: Post[]): Post[] {
  const judged = filters.judge(board, posts);
  if (judged[0] && isHidden(judged[0])) return [];
  // `linkPosts` parses every post, so it is skipped unless a verdict hides replies.
  const answering = hiddenReplies(judged.some(({ verdict }) => verdict?.withReplies) ? linkPosts(judged) : []);
  return judged.filter((post) => !isHidden(post) && !answering.has(post.id));
}
