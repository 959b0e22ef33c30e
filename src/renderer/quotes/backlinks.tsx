import { Fragment, useState, type ReactNode } from 'react';
import type { ThreadRef } from '#shared/model/refs';
import type { LinkedPost } from '#shared/markup/post-links';
import { InlineQuote } from './inline-quote';
import { QuoteLink } from './quote-link';

/** Links to a post's replies. Expanded replies are shown after the whole row of links. */
export function Backlinks({ threadRef, replies }: { threadRef: ThreadRef; replies: readonly LinkedPost[] }): ReactNode {
  const [expanded, setExpanded] = useState<readonly string[]>([]);
  const toggle = (id: string): void =>
    setExpanded(expanded.includes(id) ? expanded.filter((other) => other !== id) : [...expanded, id]);
  return (
    <>
      <span className="post-backlinks" role="group" aria-label="Replies to this post">
        {replies.map((reply) => (
          <Fragment key={reply.id}>
            <QuoteLink
              threadRef={threadRef}
              post={reply}
              expansion={{ expanded: expanded.includes(reply.id), toggle: () => toggle(reply.id) }}
            />{' '}
          </Fragment>
        ))}
      </span>
      {replies.map(({ id }) => expanded.includes(id) && <InlineQuote key={id} threadRef={threadRef} postId={id} />)}
    </>
  );
}
