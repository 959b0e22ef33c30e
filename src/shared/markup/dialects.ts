import type { Post } from '../model/post';
import type { Dialect } from './rule';
import { apostrophes } from './rules/apostrophes';
import { backquotes } from './rules/backquotes';
import { blankLines } from './rules/blank-lines';
import { codeTag } from './rules/code-tag';
import { crossLink } from './rules/cross-link';
import { dollarMath } from './rules/dollar-math';
import { greentext } from './rules/greentext';
import { heading } from './rules/heading';
import { labelledLink } from './rules/labelled-link';
import { lineBreak } from './rules/line-break';
import { math } from './rules/math';
import { quote } from './rules/quote';
import { spoilerStars } from './rules/spoiler-stars';
import { spoilerTag } from './rules/spoiler-tag';
import { questStyles, staffStyles } from './rules/style-tags';
import { url } from './rules/url';
import { urlTag } from './rules/url-tag';
import { tokenize } from './tokenize';
import type { Token } from '../model/tokens';

const COMMON: Dialect = [lineBreak, greentext, codeTag, backquotes, spoilerTag, crossLink, quote, url];

function fivechanWith(...extras: Dialect): Dialect {
  return [blankLines, ...COMMON, math, dollarMath, ...extras, labelledLink];
}

export const DIALECTS = {
  '5chan': fivechanWith(),
  /** For a post by the board's owner, an admin or a moderator. */
  '5chan-staff': fivechanWith(staffStyles, urlTag),
  /** For the board /qst/, where anyone may use a few styles. */
  '5chan-qst': fivechanWith(questStyles),
  vichan: [...COMMON, apostrophes, spoilerStars, heading],
} satisfies Record<string, Dialect>;

export function tokenizePost({
  text,
  role,
  dialect,
  tokens,
}: Pick<Post, 'text' | 'role' | 'dialect' | 'tokens'>): Token[] {
  return tokens ?? tokenize(text, DIALECTS[role ? '5chan-staff' : (dialect ?? '5chan')]);
}
