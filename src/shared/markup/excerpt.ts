import type { Token } from '../model/tokens';

/** Stands for a spoiler in plain text. It has one length, so that it tells nothing of what it covers. */
export const COVER = '▇▇▇▇';

/** Writes each cover as a word, for commands, addresses and file names, which scripts read. */
export function spellCovers(text: string): string {
  return text.replaceAll(COVER, '[spoiler]');
}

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

/** The parser leaves these as typed. */
const EMPTY_SPOILER = /\[spoiler]\[\/spoiler]/gi;
const GRAPHEMES = new Intl.Segmenter();

/** The start of the visible text on one line. It has no direction controls, as it will stand beside other text. */
export function excerpt(tokens: readonly Token[], length: number): string {
  const text = visibleText(tokens)
    .replace(/\p{Bidi_Control}/gu, '')
    .replace(EMPTY_SPOILER, '')
    .replace(/\s+/g, ' ')
    .trim();
  if (text.length <= length) return text;
  // An emoji may be a dozen code units long, and the cut must not fall among them.
  const cut = GRAPHEMES.segment(text.slice(0, length + 2)).containing(length)?.index;
  return `${text.slice(0, cut)}…`;
}

export interface ExcerptLine {
  text: string;
  isGreen: boolean;
}

/** The start of the visible text, line by line, without the empty lines. */
export function excerptLines(tokens: readonly Token[], length: number): ExcerptLine[] {
  const lines: Token[][] = [[]];
  const split = (list: readonly Token[]): void => {
    for (const token of list) {
      if (token.type === 'break') lines.push([]);
      else if (token.type === 'style') split(token.children);
      else lines.at(-1)?.push(token);
    }
  };
  split(tokens);

  const kept: ExcerptLine[] = [];
  let room = length;
  for (const line of lines) {
    const isGreen = line.find((token) => token.type !== 'text' || token.text.trim())?.type === 'greentext';
    // A block of code holds its own line breaks.
    for (const part of visibleText(line).split('\n')) {
      const text = excerpt([{ type: 'text', text: part }], room);
      if (text) kept.push({ text, isGreen });
      room -= text.length;
      if (room <= 0) return kept;
    }
  }
  return kept;
}
