import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { DIALECTS } from './dialects';
import { htmlToTokens } from './site-html/to-tokens';
import { tokenize } from './tokenize';
import type { Token } from '../model/tokens';

const FOLDER = new URL('fixtures/', import.meta.url);

function detailsOf(token: Token): unknown[] {
  if (token.type === 'style') return [token.style];
  if (token.type === 'code') return [token.language, token.inline && 'inline'];
  if (token.type === 'math') return [token.display && 'display'];
  if (token.type === 'quote') return [token.board, token.number, token.thread && `thread=${token.thread}`];
  if (token.type === 'board')
    return [token.board, token.thread && `thread=${token.thread}`, token.search && `search=${token.search}`];
  return token.type === 'link' && token.href !== token.text ? [token.href] : [];
}

function write(tokens: Token[]): string {
  return tokens
    .map((token) => {
      if (token.type === 'break') return '⏎';
      if (token.type === 'text') return JSON.stringify(token.text);
      const name = [token.type, ...detailsOf(token)].filter(Boolean).join('.');
      return `${name}(${'children' in token ? write(token.children) : JSON.stringify(token.text)})`;
    })
    .join(' ');
}

const asTyped = (source: string) =>
  source
    .split(/(\n)/)
    .flatMap((part) => (part === '\n' ? '⏎' : part ? JSON.stringify(part) : []))
    .join(' ');

describe.each(readdirSync(FOLDER).filter((name) => name.endsWith('.txt')))('%s', (name) => {
  const dialect = name.split('.')[0] as keyof typeof DIALECTS | 'chan-html';
  const read = (source: string) =>
    dialect === 'chan-html'
      ? htmlToTokens(source, 'https://site.test/b/res/1.html')
      : tokenize(source, DIALECTS[dialect]);
  const cases = readFileSync(new URL(name, FOLDER), 'utf8').split(/^# /m).slice(1);
  it.each(cases.map((text) => /^(.*)\n([^]*)\n---\n(.*)\n*$/.exec(text)!.slice(1)))('%s', (_, source, expected) => {
    expect(write(read(source!.replaceAll('␍', '\r')))).toBe(expected === 'as typed' ? asTyped(source!) : expected);
  });
});
