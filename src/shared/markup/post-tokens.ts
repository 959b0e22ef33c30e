import { tokenizePost } from './dialects';
import type { Token } from '../model/tokens';
import type { Post } from '../model/post';

const parsed = new WeakMap<Post, Token[]>();

/** A post is parsed once, however often it is drawn or searched. */
export function tokensOf(post: Post): Token[] {
  const tokens = parsed.get(post) ?? tokenizePost(post);
  parsed.set(post, tokens);
  return tokens;
}
