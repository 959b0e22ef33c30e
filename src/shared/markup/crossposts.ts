import { isBoardName, plainBoardName } from '../links/fivechan-ids';
import type { Crosspost, Post } from '../model/post';
import { FIVECHAN } from '../model/refs';
import { tokenizePost } from './dialects';
import { tokensOf } from './post-tokens';
import type { Token } from '../model/tokens';

const parsed = new WeakMap<Crosspost, Token[]>();

/** A number in a crossposted text means a post of another thread, and so must not link to one here. */
function withoutQuotes(tokens: readonly Token[]): Token[] {
  return tokens.map((token) => {
    if ('children' in token) return { ...token, children: withoutQuotes(token.children) };
    return token.type === 'quote' ? { type: 'text', text: token.text } : token;
  });
}

export function crosspostTokens(crosspost: Crosspost): Token[] {
  const tokens = parsed.get(crosspost) ?? withoutQuotes(tokenizePost(crosspost));
  parsed.set(crosspost, tokens);
  return tokens;
}

/** The board that the crossposted post was written to, as its author names it. */
export function crosspostOrigin({ board, boardName }: Crosspost): string {
  if (boardName && isBoardName(boardName)) return boardName;
  return board ? plainBoardName({ site: FIVECHAN, board }) : 'another board';
}

/** The text of a post's crossposts, for searches. */
export function crosspostedText({ crossposts = [] }: Pick<Post, 'crossposts'>): string[] {
  return crossposts.flatMap(({ subject, text }) => (subject ? [subject, text] : text));
}

/** A post's text and then its crossposts, for the places that have only one text for a post. */
export function tokensWithCrossposts(post: Post): Token[] {
  const parts = (post.crossposts ?? []).map((crosspost): Token[] => [
    { type: 'text', text: `[Crosspost from ${crosspostOrigin(crosspost)}] ${crosspost.subject ?? ''}`.trimEnd() },
    ...(crosspost.text ? [{ type: 'break' } as const, ...crosspostTokens(crosspost)] : []),
  ]);
  return parts.reduce<Token[]>(
    (before, part) => (before.length > 0 ? [...before, { type: 'break' }, { type: 'break' }, ...part] : part),
    tokensOf(post),
  );
}
