import type { Post } from '../model/post';
import { flatten, type Token } from '../model/tokens';
import { crosspostTokens } from './crossposts';
import { tokensOf } from './post-tokens';

/** What stands in the text for a spoiler that has these words. */
export type SpoilerReading = (words: string) => string;

const TEX_SYNTAX = /\\[a-z]+ ?|[{}]/gi;
/** The parser leaves an empty pair of tags as typed, but a reader reads past it. */
const EMPTY_TAGS = /\[([a-z]{1,7})(?:=[\w+#.-]{1,30})?\]\s?\[\/\1\]/gi;

function isBlock(token: Token): boolean {
  if (token.type === 'code') return !token.inline;
  if (token.type === 'math') return token.display;
  return token.type === 'heading' || (token.type === 'style' && token.style === 'quote');
}

function wordsOf(tokens: readonly Token[], spoiler: SpoilerReading): string {
  const read = (token: Token): string => {
    if (token.type === 'break') return '\n';
    if (token.type === 'text') return token.text.replace(EMPTY_TAGS, '');
    if (token.type === 'math') return token.text.replace(TEX_SYNTAX, '');
    const words = 'children' in token ? wordsOf(token.children, spoiler) : token.text;
    if (!words) return '';
    return token.type === 'spoiler' ? spoiler(words) : words;
  };
  const endsLine = (token: Token | undefined): boolean => token === undefined || token.type === 'break';
  return tokens
    .map((token, index) => {
      const words = read(token);
      if (!words || !isBlock(token)) return words;
      return `${endsLine(tokens[index - 1]) ? '' : '\n'}${words}${endsLine(tokens[index + 1]) ? '' : '\n'}`;
    })
    .join('');
}

/** A post's subject and text as they are drawn, without their markup, and then those of its crossposts. */
export function drawnText(post: Post, spoiler: SpoilerReading): string {
  const crossposted = (post.crossposts ?? []).flatMap((each) => [
    each.subject,
    wordsOf(crosspostTokens(each), spoiler),
  ]);
  return [post.subject, wordsOf(tokensOf(post), spoiler), ...crossposted].filter(Boolean).join('\n');
}

/** Where a post's labelled links lead. The reader sees the host beside the label, and the rest on hover. */
export function labelledAddresses(post: Post): string[] {
  return [tokensOf(post), ...(post.crossposts ?? []).map(crosspostTokens)]
    .flatMap((tokens) => flatten(tokens))
    .flatMap((token) => (token.type === 'link' && token.href !== token.text ? token.href : []));
}

export function withoutInvisibles(text: string): string {
  return text.replace(/[\p{Cf}\p{Default_Ignorable_Code_Point}]/gu, '');
}

/** Case, full-width letters and invisible characters are how posters slip past a filter. */
export function fold(text: string): string {
  return withoutInvisibles(text).normalize('NFKC').replace(/\s+/g, ' ').toLowerCase();
}
