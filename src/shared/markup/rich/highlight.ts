import common from 'highlight.js/lib/common';
import type { TokenOf } from '../../model/tokens';
import { toResult, type RichResult } from './jobs';

/** The common languages, less those that claim nearly any text. */
const DETECTED = common
  .listLanguages()
  .filter((name) => !/^(plaintext|markdown|less|scss|vbnet|wasm|graphql|.*-(repl|template))$/.test(name));
/** Detection runs every grammar, so it sees only the start. */
const SAMPLE_CHARACTERS = 2_000;
/** Below this a guess is mostly wrong. */
const LEAST_RELEVANCE = 2;

let hljs = common;

/** Loads the other grammars, a megabyte in all, if the block names one that is not among the common ones. */
export async function loadLanguage({ language }: TokenOf<'code'>): Promise<void> {
  if (language && !hljs.getLanguage(language)) hljs = (await import('highlight.js')).default;
}

function detect(text: string): string {
  const { language, relevance } = hljs.highlightAuto(text.slice(0, SAMPLE_CHARACTERS), DETECTED);
  return language && relevance >= LEAST_RELEVANCE ? language : 'plaintext';
}

export function highlight({ text, language }: TokenOf<'code'>): RichResult {
  return toResult(
    () => hljs.highlight(text, { language: language && hljs.getLanguage(language) ? language : detect(text) }).value,
  );
}
