import type { TokenOf } from '../model/tokens';
import type { FormulaJob } from './rich/jobs';

// Writes tokens back as markup for a reply. Only a line's start gets a `>`, never the lines inside code or a formula.

/** A formula carries the earlier ones that it may take definitions from. */
export type QuotedToken =
  TokenOf<'text' | 'break' | 'code'> | FormulaJob | { type: 'spoiler'; children: QuotedToken[] };

const DEFINED_NAME = /\\(?:[gex]?def|let|\w*command|\w*environment|Declare\w+|definecolor|label)\*?\s*\{?(\\?[\w:]+)/g;

function backquotesAround(code: string, fewest: number): string {
  return '`'.repeat((code.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length + 1), fewest));
}

function writeCode({ text, language, inline }: TokenOf<'code'>): string {
  if (inline) {
    const space = /^`|`$/.test(text) ? ' ' : '';
    return [backquotesAround(text, 1), text, backquotesAround(text, 1)].join(space);
  }
  if (/\[\/code\]/i.test(text))
    return [backquotesAround(text, 3) + (language ?? ''), text, backquotesAround(text, 3)].join('\n');
  // The parser drops one newline at each end, so these are not part of the code.
  return [`[code${language ? `=${language}` : ''}]`, text, '[/code]'].join(text.includes('\n') ? '\n' : '');
}

function writeFormula({ text, display }: TokenOf<'math'>): string {
  const tag = display ? 'eqn' : 'math';
  if (text.includes(`[/${tag}]`)) return display ? `\\[${text}\\]` : `\\(${text}\\)`;
  return `[${tag}]${text}[/${tag}]`;
}

/** The earlier formulas of its post, if the formula uses a name that one of them defines. */
function definitionsFor({ text, earlier = [] }: FormulaJob): readonly string[] {
  const names = earlier.flatMap((formula) => [...formula.matchAll(DEFINED_NAME)].flatMap(([, name]) => name ?? []));
  return names.some((name) => text.includes(name)) ? earlier : [];
}

/** `written` collects the formulas, so that a definition is quoted once. */
function linesOf(tokens: readonly QuotedToken[], written: Set<string>): string[] {
  function piecesOf(token: QuotedToken): string[] {
    if (token.type === 'break') return ['', ''];
    if (token.type === 'text') return token.text.split('\n');
    if (token.type === 'code') return token.inline ? [writeCode(token)] : ['', writeCode(token), ''];
    // Other clients end a spoiler with its line.
    if (token.type === 'spoiler')
      return linesOf(token.children, written).map((line) => (line.trim() ? `[spoiler]${line}[/spoiler]` : line));
    const missing = definitionsFor(token).filter((text) => !written.has(text));
    for (const text of [...missing, token.text]) written.add(text);
    return [[...missing.map((text) => ({ ...token, text, display: false })), token].map(writeFormula).join('')];
  }
  const lines = [''];
  for (const token of tokens) {
    for (const [index, piece] of piecesOf(token).entries()) lines.push(index === 0 ? `${lines.pop()}${piece}` : piece);
  }
  return lines;
}

/** The tokens as lines of greentext. A block of code or a formula stays within one of them, as it was typed. */
export function quoteTokens(tokens: readonly QuotedToken[]): string[] {
  return linesOf(tokens, new Set())
    .map((line) => line.trim())
    .flatMap((line) => (line === '' ? [] : `>${line}`));
}
