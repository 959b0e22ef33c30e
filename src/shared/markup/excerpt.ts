import type { Token } from '../model/tokens';

const COVER = '[spoiler]';

/**
 * What the tokens say, with each spoiler covered. Lists, titles, notifications and searches must all start from this.
 */
export function visibleText(tokens: readonly Token[]): string {
  return tokens
    .map((token) => {
      if (token.type === 'spoiler') return COVER;
      if (token.type === 'break') return '\n';
      if (token.type === 'code' && !token.inline) return ` ${token.text} `;
      return 'children' in token ? visibleText(token.children) : token.text;
    })
    .join('');
}

const GRAPHEMES = new Intl.Segmenter();

/** The start of the visible text on one line. It has no direction controls, as it will stand beside other text. */
export function excerpt(tokens: readonly Token[], length: number): string {
  const text = visibleText(tokens)
    .replace(/\p{Bidi_Control}/gu, '')
    .replace(/\s+/g, ' ')
    .trim();
  if (text.length <= length) return text;
  // An emoji may be a dozen code units long, and the cut must not fall among them.
  const cut = GRAPHEMES.segment(text.slice(0, length + 2)).containing(length)?.index;
  return `${text.slice(0, cut)}…`;
}
