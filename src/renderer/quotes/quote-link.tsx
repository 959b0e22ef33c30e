import { useContext, useState, type MouseEvent, type ReactNode } from 'react';
import type { ThreadRef } from '#shared/model/refs';
import { hrefOfPost } from '../navigation/route';
import { goToPost } from '../post/highlight';
import { shortId, useOpened } from '../post/use-opened';
import type { LinkedPost } from '#shared/markup/post-links';
import { EmbeddingContext } from './embedding';
import { InlineQuote } from './inline-quote';
import { QuotePreview } from './quote-preview';
import './quotes.css';

interface QuoteProps {
  /** The thread that holds the quoted post. */
  threadRef: ThreadRef;
  post: LinkedPost;
  text?: string;
}

interface Expansion {
  expanded: boolean;
  toggle: () => void;
}

/** Previews the post on hover or focus. A click expands it; with no `expansion`, or with Shift, it goes there. */
export function QuoteLink({ threadRef, post, text, expansion }: QuoteProps & { expansion?: Expansion }): ReactNode {
  const { chain } = useContext(EmbeddingContext);
  const [pointed, setPointed] = useState<HTMLElement>();
  const expands = expansion !== undefined && !chain.includes(post.id);
  const dismiss = (): void => setPointed(undefined);

  function follow(event: MouseEvent): void {
    if (event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    dismiss();
    if (expands && !event.shiftKey) expansion.toggle();
    else goToPost(threadRef, post.id);
  }

  return (
    <>
      <a
        className="quote-link"
        href={hrefOfPost(threadRef, post.id)}
        aria-expanded={expands ? expansion.expanded : undefined}
        onClick={follow}
        onMouseEnter={({ currentTarget }) => setPointed(currentTarget)}
        onMouseLeave={dismiss}
        onFocus={({ currentTarget }) => currentTarget.matches(':focus-visible') && setPointed(currentTarget)}
        onBlur={dismiss}
      >
        {text ?? `>>${post.number ?? '?'}`}
        {expansion && post.id === threadRef.thread && ' (OP)'}
        {post.own && ' (You)'}
        {!expansion && ' (other thread)'}
      </a>
      {pointed && !expansion?.expanded && (
        <QuotePreview threadRef={threadRef} postId={post.id} link={pointed} onDismiss={dismiss} />
      )}
    </>
  );
}

/** A quote of a post in the same thread, which expands right after it. `index` tells two quotes of one post apart. */
export function ExpandingQuote({ index = -1, ...props }: QuoteProps & { index?: number }): ReactNode {
  const [expanded, setExpanded] = useOpened(`quote ${index} of ${shortId(props.post.id)}`);
  return (
    <>
      <QuoteLink {...props} expansion={{ expanded, toggle: () => setExpanded(!expanded) }} />
      {expanded && <InlineQuote threadRef={props.threadRef} postId={props.post.id} />}
    </>
  );
}
