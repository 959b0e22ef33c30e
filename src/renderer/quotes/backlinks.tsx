import { Fragment, type ReactNode } from 'react';
import { z } from 'zod';
import type { ThreadRef } from '#shared/model/refs';
import type { LinkedPost } from '#shared/markup/post-links';
import { useViewState } from '../navigation/view-state';
import { usePartKey } from '../post/use-opened';
import { InlineQuote } from './inline-quote';
import { QuoteLink } from './quote-link';

const idsSchema = z.array(z.string());

/** Links to a post's replies. Expanded replies are shown after the whole row of links. */
export function Backlinks({ threadRef, replies }: { threadRef: ThreadRef; replies: readonly LinkedPost[] }): ReactNode {
  const [expanded, setExpanded] = useViewState(usePartKey('replies'), idsSchema, []);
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
