import common from 'highlight.js/lib/common';
import type { TokenOf } from '../../model/tokens';
import { guessLanguage } from './guess-language';
import { toResult, type RichResult } from './jobs';

/** Harmless code to compile a grammar with. It has the constructs whose regular expressions nearly every block needs. */
const WARM_UP = 'if (a.b("c", 1) => d) { e = [f]; } // g';

let hljs = common;
const compiled = new Set<string>();

function knownLanguage({ language }: TokenOf<'code'>): string | undefined {
  return language && hljs.getLanguage(language) ? language : undefined;
}

function languageOf(token: TokenOf<'code'>): string {
  return knownLanguage(token)?.toLowerCase() ?? guessLanguage(token.text) ?? 'plaintext';
}

/**
 * Loads and compiles the grammar that the block needs. Call it before the block's time limit starts: highlight.js
 * compiles a grammar at its first use.
 */
export async function loadLanguage(token: TokenOf<'code'>): Promise<void> {
  // The grammars that are not among the common ones are a megabyte in all.
  if (token.language && !knownLanguage(token)) hljs = (await import('highlight.js')).default;
  const language = languageOf(token);
  if (!compiled.has(language)) hljs.highlight(WARM_UP, { language });
  compiled.add(language);
}

export function highlight(token: TokenOf<'code'>): RichResult {
  return toResult(() => hljs.highlight(token.text, { language: languageOf(token) }).value);
}
