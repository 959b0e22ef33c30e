import { useState, type ReactNode } from 'react';
import type { Params, Result } from '#shared/api/methods';
import { call } from '../connection/core';
import { ActionButton } from '../controls/action-button';
import { InlineQuote } from '../quotes/inline-quote';
import './archive-sites.css';

interface ArchivedQuoteProps {
  /** The post, on its own site. */
  wanted: Params<'post.seek'>;
  archives: readonly string[];
  /** Why the post's own site does not give it. */
  reason: string;
}

/** Offers to look for a quoted post on the archives of its board, and shows the copy that is found. */
export function ArchivedQuote({ wanted, archives, reason }: ArchivedQuoteProps): ReactNode {
  const [found, setFound] = useState<Result<'post.seek'>>();
  async function seek(site: string): Promise<void> {
    const copy = await call('post.seek', { ...wanted, site });
    if (!copy) throw new Error(`${site} does not have it either.`);
    setFound(copy);
  }
  if (found) return <InlineQuote threadRef={found.thread} postId={found.post.id} archive={found.thread.site} />;
  return (
    <div className="quote-inline archive-offer archive-lookup" role="status">
      {reason}
      {archives.map((archive) => (
        <ActionButton key={archive} action={() => seek(archive)}>
          Look on {archive}
        </ActionButton>
      ))}
    </div>
  );
}
