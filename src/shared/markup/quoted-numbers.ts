import type { Token } from './tokens';

/** The distinct numbers of the posts on the same board that the tokens quote, in order. */
export function quotedNumbers(tokens: readonly Token[]): number[] {
  const numbers = new Set<number>();
  const visit = (token: Token): void => {
    if (token.type === 'quote' && token.board === undefined) numbers.add(token.number);
    else if ('children' in token) token.children.forEach(visit);
  };
  tokens.forEach(visit);
  return [...numbers];
}
