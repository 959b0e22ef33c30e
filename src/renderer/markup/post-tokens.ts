import { tokenizePost } from '#shared/markup/dialects';
import type { Token } from '#shared/markup/tokens';
import type { Post } from '#shared/model/post';

const parsed = new WeakMap<Post, Token[]>();

/** A post is parsed once, however often it is drawn or searched. */
export function tokensOf(post: Post): Token[] {
  const tokens = parsed.get(post) ?? tokenizePost(post);
  parsed.set(post, tokens);
  return tokens;
}
