import { tokenizePost } from '#shared/markup/dialects';
import { flatten, type Token } from '#shared/model/tokens';

/** The tags that other 5chan clients render too. */
export type MarkupTag = 'spoiler' | 'code' | 'math' | 'eqn';

export interface Wrapping {
  text: string;
  /** Where the caret goes in `text`: between the tags if nothing was selected, and otherwise after them. */
  caret: number;
}

function maySpanLines(token: Token): boolean {
  return token.type === 'math' || (token.type === 'code' && !token.inline);
}

/** What replaces the selection when a tag is applied to it. */
export function wrap(tag: MarkupTag, selected: string): Wrapping {
  const around = (inner: string): string => `[${tag}]${inner}[/${tag}]`;
  if (selected === '') return { text: around(''), caret: tag.length + 2 };
  // Other clients end a spoiler with its line, so each line gets its own, unless that would cut code or a formula.
  const byLine = tag === 'spoiler' && !flatten(tokenizePost({ text: selected })).some(maySpanLines);
  const text = byLine
    ? selected.replace(/^(>(?!>))?(.+)$/gm, (_, arrow: string = '', line: string) => arrow + around(line))
    : around(selected);
  return { text, caret: text.length };
}
