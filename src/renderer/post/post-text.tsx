import { useMemo, useState, type ReactNode } from 'react';
import { firstTokens, flatten, type Token, type TokenOf } from '#shared/markup/tokens';
import { sameTarget } from '#shared/model/refs';
import { LINES_IN_VIEW } from '../markup/code-block';
import { Markup } from '../markup/markup';
import { tokensOf } from '#shared/markup/post-tokens';
import { ExpandingQuote, QuoteLink } from '../quotes/quote-link';
import { UnknownQuote } from '../quotes/unknown-quote';
import { useFoundPosts } from '../quotes/use-found-posts';
import type { PostProps } from './post-props';

/** Beyond this many lines a post is folded, to the heights that `post.css` gives. */
const MOST_LINES = { index: 20, thread: 60 };
const CHARACTERS_PER_LINE = 160;
/** Thousands of tiny tokens fit in a post, and would take long to draw. Past this many, a post is folded too. */
const MOST_TOKENS = 400;

function linesOf(token: Token): number {
  if (token.type === 'code' && !token.inline) return Math.min(token.text.split('\n').length, LINES_IN_VIEW);
  if (token.type === 'math' && token.display) return 2;
  if (token.type === 'break') return 1;
  return 'text' in token ? token.text.length / CHARACTERS_PER_LINE : 0;
}

function isLong(all: readonly Token[], mostLines: number): boolean {
  return all.length > MOST_TOKENS || all.reduce((sum, token) => sum + linesOf(token), 1) > mostLines;
}

export function PostText({ post, links, threadRef, abridged }: PostProps): ReactNode {
  const [unfolded, setUnfolded] = useState(false);
  const whole = tokensOf(post);
  const where = abridged ? 'index' : 'thread';
  const folded = useMemo(() => !unfolded && isLong(flatten(whole), MOST_LINES[where]), [unfolded, whole, where]);
  const tokens = useMemo(() => (folded ? firstTokens(whole, MOST_TOKENS) : whole), [folded, whole]);
  const atHand = new Map(links.quoted.map((quoted) => [quoted.number, quoted]));
  const quotes = flatten(tokens).filter((token) => token.type === 'quote');
  const find = useFoundPosts(
    threadRef,
    quotes.filter(({ board, number }) => board !== undefined || !atHand.has(number)),
  );
  if (!post.text && links.unquoted.length === 0) return null;

  function renderQuote(token: TokenOf<'quote'>): ReactNode {
    const near = token.board === undefined ? atHand.get(token.number) : undefined;
    const found = near ? { thread: threadRef, post: near } : find(token);
    if (!found) return <UnknownQuote here={threadRef} token={token} />;
    const Link = sameTarget(found.thread, threadRef) ? ExpandingQuote : QuoteLink;
    return <Link threadRef={found.thread} post={found.post} text={token.text} />;
  }

  return (
    <>
      <blockquote className={folded ? `post-text post-folded-${where}` : 'post-text'}>
        {links.unquoted.map((answered) => (
          <div key={answered.id}>
            <ExpandingQuote threadRef={threadRef} post={answered} />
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
