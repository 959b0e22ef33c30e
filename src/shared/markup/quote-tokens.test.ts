import { expect, it } from 'vitest';
import { flatten, type TokenOf } from '../model/tokens';
import { tokenizePost } from './dialects';
import { quoteTokens, type QuotedToken } from './quote-tokens';

const text = (words: string): QuotedToken => ({ type: 'text', text: words });
const parsed = (tokens: QuotedToken[]) => flatten(tokenizePost({ text: quoteTokens(tokens).join('\n') }));

it.each<TokenOf<'code' | 'math'>>([
  { type: 'code', text: 'def f():\n\n\n\treturn 1  \n> not green', language: 'python' },
  { type: 'code', text: '    indented' },
  { type: 'code', text: '\nbetween blank lines\n' },
  { type: 'code', text: 'write [code]x[/CODE]\n```\nor a fence', language: 'text' },
  { type: 'code', text: '[spoiler]x[/spoiler]' },
  { type: 'code', text: 'a  b', inline: true },
  { type: 'code', text: '`a` and ``b``', inline: true },
  { type: 'math', text: 'a % a comment ends with its line\n\n  + b', display: true },
  { type: 'math', text: '\\text{[/math]}', display: false },
])('a reply reads $text as it was, in the open and in a spoiler', (token) => {
  const around = [text('before '), token, text(' after')];
  expect(parsed(around).filter(({ type }) => type === token.type)).toEqual([token]);
  const spoilers = parsed([{ type: 'spoiler', children: around }]).filter(({ type }) => type === 'spoiler');
  expect(flatten(spoilers).filter(({ type }) => type === token.type)).toEqual([token]);
});

it('trims prose, drops its empty lines, and closes a spoiler on each line', () => {
  const spoiler: QuotedToken = { type: 'spoiler', children: [text('b'), { type: 'break' }, text('c')] };
  expect(quoteTokens([text('  one \n\n'), text('a '), spoiler, text(' d')])).toEqual([
    '>one',
    '>a [spoiler]b[/spoiler]',
    '>[spoiler]c[/spoiler] d',
  ]);
});

it('brings along a definition that a formula needs, once', () => {
  const earlier = ['\\newcommand{\\tea}{t}'];
  const formula = (tex: string): QuotedToken => ({ type: 'math', text: tex, display: false, earlier });
  expect(quoteTokens([formula('x')])).toEqual(['>[math]x[/math]']);
  expect(quoteTokens([formula('\\tea'), formula('2\\tea')])).toEqual([
    '>[math]\\newcommand{\\tea}{t}[/math][math]\\tea[/math][math]2\\tea[/math]',
  ]);
});
