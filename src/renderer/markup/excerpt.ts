import { tokenize } from '#shared/markup/tokenize';
import type { Token } from '#shared/markup/tokens';

function plainText(token: Token): string {
  switch (token.type) {
    case 'text':
    case 'quote':
      return token.text;
    case 'break':
      return ' ';
    case 'greentext':
      return token.children.map(plainText).join('');
    default:
      return token satisfies never;
  }
}

/** The start of a post's text on one line, for lists and titles. */
export function excerpt(source: string, length: number): string {
  const text = tokenize(source).map(plainText).join('').replace(/\s+/g, ' ').trim();
  if (text.length <= length) return text;
  // The cut may fall between the two halves of an emoji.
  return `${text.slice(0, length).replace(/[\uD800-\uDBFF]$/, '')}…`;
}
