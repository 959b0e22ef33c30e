import type { ReactNode } from 'react';
import { tokensOf } from '#shared/markup/post-tokens';
import { flatten, type Token, type TokenOf } from '#shared/model/tokens';
import { sameTarget } from '#shared/model/refs';
import { Markup } from '../markup/markup';
import { ExpandingQuote, QuoteLink } from '../quotes/quote-link';
import { UnknownQuote } from '../quotes/unknown-quote';
import { useFoundPosts } from '../quotes/use-found-posts';
import { FoldedText } from './folded-text';
import type { PostProps } from './post-props';

export function PostText(props: PostProps): ReactNode {
  const { post, links, abridged } = props;
  if (!post.text && links.unquoted.length === 0) return null;
  return (
    <FoldedText tokens={tokensOf(post)} abridged={abridged}>
      {(tokens) => <TextWithQuotes {...props} tokens={tokens} />}
    </FoldedText>
  );
}

function TextWithQuotes({ links, threadRef, tokens }: PostProps & { tokens: Token[] }): ReactNode {
  const atHand = new Map(links.quoted.map((quoted) => [quoted.number, quoted]));
  const quotes = flatten(tokens).filter((token) => token.type === 'quote');
  const indexes = new Map(quotes.map((token, index) => [token, index]));
  const find = useFoundPosts(
    threadRef,
    quotes.filter(({ board, number }) => board !== undefined || !atHand.has(number)),
  );

  function renderQuote(token: TokenOf<'quote'>): ReactNode {
    const near = token.board === undefined ? atHand.get(token.number) : undefined;
    const found = near ? { thread: threadRef, post: near } : find(token);
    if (!found) return <UnknownQuote here={threadRef} token={token} />;
    const quote = { threadRef: found.thread, post: found.post, text: token.text };
    if (!sameTarget(found.thread, threadRef)) return <QuoteLink {...quote} />;
    return <ExpandingQuote {...quote} index={indexes.get(token)} />;
  }

  return (
    <>
      {links.unquoted.map((answered) => (
        <div key={answered.id}>
          <ExpandingQuote threadRef={threadRef} post={answered} />
        </div>
      ))}
      <Markup tokens={tokens} renderQuote={renderQuote} />
    </>
  );
}
