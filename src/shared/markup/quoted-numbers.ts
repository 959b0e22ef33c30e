import { flatten, type Token } from '../model/tokens';

/** The distinct numbers of the posts on the same board that the tokens quote, in order. */
export function quotedNumbers(tokens: readonly Token[]): number[] {
  const numbers = flatten(tokens).flatMap((token) => (token.type === 'quote' && !token.board ? [token.number] : []));
  return [...new Set(numbers)];
}
