import common from 'highlight.js/lib/common';
import type { TokenOf } from '../../model/tokens';
import { toResult, type RichResult } from './jobs';

/** The languages to detect: the common ones, except those whose grammars match nearly any text. */
const DETECTED = common
  .listLanguages()
  .filter((name) => !/^(plaintext|markdown|less|scss|vbnet|wasm|graphql|.*-(repl|template))$/.test(name));
/** Detection runs every grammar, so it is given only this much of a block. */
const SAMPLE_CHARACTERS = 2_000;
/** Below this relevance score, the detected language is usually wrong. */
const LEAST_RELEVANCE = 2;

/** Harmless code to compile a grammar with. It has the constructs whose regular expressions nearly every block needs. */
const WARM_UP = 'if (a.b("c", 1) => d) { e = [f]; } // g';

let hljs = common;
const compiled = new Set<string>();

function knownLanguage({ language }: TokenOf<'code'>): string | undefined {
  return language && hljs.getLanguage(language) ? language : undefined;
}

/**
 * Loads and compiles the grammars that the block needs. Call it before the block's time limit starts: highlight.js
 * compiles a grammar at its first use, and compiling all those of detection can take a busy computer over a second.
 */
export async function loadLanguage(token: TokenOf<'code'>): Promise<void> {
  // The grammars that are not among the common ones are a megabyte in all.
  if (token.language && !knownLanguage(token)) hljs = (await import('highlight.js')).default;
  const named = knownLanguage(token);
  for (const language of named ? [named.toLowerCase()] : DETECTED) {
    if (!compiled.has(language)) hljs.highlight(WARM_UP, { language });
    compiled.add(language);
  }
}

function detect(text: string): string {
  const { language, relevance } = hljs.highlightAuto(text.slice(0, SAMPLE_CHARACTERS), DETECTED);
  return language && relevance >= LEAST_RELEVANCE ? language : 'plaintext';
}

export function highlight(token: TokenOf<'code'>): RichResult {
  return toResult(() => hljs.highlight(token.text, { language: knownLanguage(token) ?? detect(token.text) }).value);
}
