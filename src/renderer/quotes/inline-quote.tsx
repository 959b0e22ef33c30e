import { useContext, type ReactNode } from 'react';
import type { ThreadRef } from '#shared/model/refs';
import { goToPost } from '../post/highlight';
import { EmbeddingContext } from './embedding';
import { useStoredPost } from './use-stored-post';

interface InlineQuoteProps {
  threadRef: ThreadRef;
  postId: string;
  /** The archive that the post is from, if it stands in for one that its own site has lost. */
  archive?: string;
}

/** A quoted post, expanded where it is quoted. */
export function InlineQuote({ threadRef, postId, archive }: InlineQuoteProps): ReactNode {
  const { QuotedPost } = useContext(EmbeddingContext);
  const post = useStoredPost(threadRef, postId);
  if (post === undefined) return null;
  if (post === null) return <div className="quote-inline hint">This post has been purged.</div>;
  return (
    <div className="quote-inline">
      <QuotedPost post={archive ? { ...post, archiveCopy: archive } : post} threadRef={threadRef} />
      <button type="button" className="text-button quote-go" onClick={() => goToPost(threadRef, postId)}>
        Go to this post
      </button>
    </div>
  );
}
