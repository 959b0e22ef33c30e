import { useState, type ReactNode } from 'react';
import { quotedNumbers } from '#shared/markup/quoted-numbers';
import { Markup, type QuoteToken } from '../markup/markup';
import { tokensOf } from './post-links';
import type { PostProps } from './post-view';
import { QuoteLink, UnknownQuote } from './quote-link';
import { useFoundPosts } from './use-found-posts';

/** Beyond this many lines a post is folded, to the heights that `post.css` gives. */
const MOST_LINES = { index: 20, thread: 60 };
const CHARACTERS_PER_LINE = 160;
/** A post can quote thousands of numbers. Only so many are looked up before they are clicked. */
const MOST_LOOKUPS = 10;

function countLines(text: string): number {
  return text.split('\n').reduce((sum, line) => sum + Math.max(1, Math.ceil(line.length / CHARACTERS_PER_LINE)), 0);
}

export function PostText({ post, links, threadRef, abridged }: PostProps): ReactNode {
  const [unfolded, setUnfolded] = useState(false);
  const where = abridged ? 'index' : 'thread';
  const folded = !unfolded && countLines(post.text) > MOST_LINES[where];
  const tokens = tokensOf(post);
  const atHand = new Map(links.quoted.map((quoted) => [quoted.number, quoted]));
  const distant = quotedNumbers(tokens).filter((number) => !atHand.has(number));
  const found = useFoundPosts(threadRef, distant.slice(0, MOST_LOOKUPS));
  if (!post.text && links.unquoted.length === 0) return null;

  function renderQuote({ text, number, board }: QuoteToken): ReactNode {
    if (board !== undefined) return text;
    const quoted = atHand.get(number);
    if (quoted) return <QuoteLink threadRef={threadRef} post={quoted} text={text} />;
    const elsewhere = found.get(number);
    if (!elsewhere) return <UnknownQuote board={threadRef} number={number} text={text} />;
    const otherThread = elsewhere.thread.thread !== threadRef.thread;
    return <QuoteLink threadRef={elsewhere.thread} post={elsewhere.post} text={text} otherThread={otherThread} />;
  }

  return (
    <>
      <blockquote className={folded ? `post-text post-folded-${where}` : 'post-text'}>
        {links.unquoted.map((answered) => (
          <div key={answered.id}>
            <QuoteLink threadRef={threadRef} post={answered} />
          </div>
        ))}
        <Markup tokens={tokens} renderQuote={renderQuote} />
      </blockquote>
      {folded && (
        <button type="button" className="text-button post-unfold" onClick={() => setUnfolded(true)}>
          Show the whole post
        </button>
      )}
    </>
  );
}
