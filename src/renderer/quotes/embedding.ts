import { createContext, type ComponentType } from 'react';
import type { Post } from '#shared/model/post';
import type { ThreadRef } from '#shared/model/refs';

export interface QuotedPostProps {
  post: Post;
  threadRef: ThreadRef;
}

/** What a post tells the quotes in it. */
export interface Embedding {
  /** The ids of this post and of those that it is expanded in. Expanding one of them again would go in circles. */
  chain: readonly string[];
  /** Draws a quoted post. It comes through here because posts hold quotes, which hold posts. */
  QuotedPost: ComponentType<QuotedPostProps>;
}

export const EmbeddingContext = createContext<Embedding>({ chain: [], QuotedPost: () => null });
