import { parseFragment } from 'parse5';
import type { Dialect } from '../rule';
import { crossLink } from '../rules/cross-link';
import { lineBreak } from '../rules/line-break';
import { quote } from '../rules/quote';
import { url } from '../rules/url';
import { tokenize } from '../tokenize';
import type { Token } from '../../model/tokens';
import { LIMITS } from '../../model/limits';
import { textOf } from './dom';
import { restoreFormulas } from './formulas';
import type { Mark } from './marks';
import { readMarks } from './read-marks';
import { typographyUndoer } from './typography';

/** The rules for markup that imageboards leave in their HTML as it was typed. */
const TYPED: Dialect = [lineBreak, crossLink, quote, url];

function toTokens(marks: readonly Mark[]): Token[] {
  const outer: Token[][] = [];
  let tokens: Token[] = [];
  let text = '';
  const takeText = (): void => {
    for (const token of text ? tokenize(text, TYPED) : []) {
      const last = tokens.at(-1);
      if (token.type === 'text' && last?.type === 'text') last.text += token.text;
      else tokens.push(token);
    }
    text = '';
  };
  for (const [index, mark] of marks.entries()) {
    const next = marks[index + 1];
    if (typeof mark === 'string') text += mark;
    // Sites end a link at a bracket that belongs to its address.
    else if (!('linkEnd' in mark && typeof next === 'string' && /^[[\](]/.test(next))) takeText();
    if (typeof mark === 'string' || 'linkEnd' in mark) continue;
    if ('token' in mark) tokens.push(mark.token);
    else if ('open' in mark) {
      outer.push(tokens);
      tokens = [];
    } else {
      const children = tokens;
      tokens = outer.pop() ?? [];
      if (children.length > 0) tokens.push(mark.close.wrap(children));
    }
  }
  takeText();
  return tokens;
}

/** Limits the HTML's length and its tags, because parse5's time grows with the square of the nesting. */
function withinLimits(html: string): string {
  const whole = html.slice(0, LIMITS.commentCharacters);
  const tags = whole.match(/<(?!w?br\b|\/)/gi)?.length ?? 0;
  return tags <= LIMITS.commentTags ? whole : whole.replace(/<(?!br\b)[^<>]*>/gi, '').replace(/<(?!br\b)/gi, '&lt;');
}

/** The `chan-html` dialect: a post as an imageboard sends it. `base` is the page that its links start from. */
export function htmlToTokens(html: string, base?: string): Token[] {
  const undoTypography = typographyUndoer(html);
  const tokens = toTokens(restoreFormulas(readMarks(withinLimits(html), { base, undoTypography }), undoTypography));
  while (tokens.at(-1)?.type === 'break') tokens.pop();
  return tokens;
}

/** For a subject or a name, which are escaped and hold no tags. */
export function htmlToText(html: string): string {
  return /[&<]/.test(html)
    ? parseFragment(html.replace(/<wbr\s*\/?>/gi, '').replaceAll('<', '&lt;'))
        .childNodes.map((node) => textOf(node))
        .join('')
    : html;
}
