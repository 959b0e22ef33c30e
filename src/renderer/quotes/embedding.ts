import { createContext, type ComponentType } from 'react';
import type { Post } from '#shared/model/post';
import type { ThreadRef } from '#shared/model/refs';

export interface QuotedPostProps {
  post: Post;
  threadRef: ThreadRef;
}

/** What a post passes down to the quotes in its text. */
export interface Embedding {
  /** The ids of this post and of the posts that it is expanded in. Expanding one of them again would recurse. */
  chain: readonly string[];
  /** Draws a quoted post. It is passed here, not imported, because posts contain quotes and quotes contain posts. */
  QuotedPost: ComponentType<QuotedPostProps>;
}

export const EmbeddingContext = createContext<Embedding>({ chain: [], QuotedPost: () => null });
