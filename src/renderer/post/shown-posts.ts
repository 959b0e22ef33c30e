import { hiddenReplies, linkPosts, type PostLinks } from '#shared/markup/post-links';
import type { Post } from '#shared/model/post';

export interface ShownPost {
  post: Post;
  links: PostLinks;
  /** Present if the post is shown as a stub: the words that follow “hidden”. */
  hiddenBy?: string;
}

export function hiddenByOf({ verdict }: Post): string | undefined {
  return verdict?.action === 'hide' ? `by ${verdict.by}` : undefined;
}

/** Links the posts to each other. A hidden post appears in no backlinks. */
export function shownPosts(posts: readonly Post[]): ShownPost[] {
  const linked = linkPosts(posts);
  const answering = hiddenReplies(linked);
  const hidden = new Set([...answering, ...posts.flatMap((post) => (hiddenByOf(post) ? post.id : []))]);
  if (hidden.size === 0) return linked;
  return linked.map(({ post, links }) => ({
    post,
    links: { ...links, backlinks: links.backlinks.filter(({ id }) => !hidden.has(id)) },
    hiddenBy: hiddenByOf(post) ?? (answering.has(post.id) ? 'as a reply to a hidden post' : undefined),
  }));
}

export function answersUser({ post, links }: Pick<ShownPost, 'post' | 'links'>): boolean {
  return !post.own && [...links.quoted, ...links.unquoted].some(({ own }) => own);
}
