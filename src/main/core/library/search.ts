import type { Params } from '#shared/api/methods';
import { tokensWithCrossposts } from '#shared/markup/crossposts';
import { tokenizePost } from '#shared/markup/dialects';
import { visibleText } from '#shared/markup/excerpt';
import { threadTitle } from '#shared/markup/thread-title';
import type { Post } from '#shared/model/post';
import { sameBoard, targetKey } from '#shared/model/refs';
import type { SearchHit, SearchPage } from '#shared/model/saved';
import type { FoundPost } from '../store/post-rows';
import { findPhrases, parseQuery, type Phrase } from '../store/search-terms';
import type { Store } from '../store/store';

const BEFORE_MATCH = 60;
const SNIPPET_LENGTH = 240;
const POST_NUMBER = /^\s*(?:>>|No\.?\s*|#)?(\d{1,15})\s*$/i;

const inOneLine = (text: string): string => text.replace(/\p{Bidi_Control}/gu, '').replace(/\s+/g, ' ');

/** The post's text or, if only a text from before an edit has a match, that one. */
function matchedText(post: Post, phrases: readonly Phrase[]): { text: string; isEarlier: boolean } {
  const text = inOneLine([post.subject, visibleText(tokensWithCrossposts(post))].filter(Boolean).join(' · '));
  const hasMatch = (each: string): boolean => findPhrases(each, phrases).length > 0;
  const earlier = post.edited?.earlier.map((each) => inOneLine(visibleText(tokenizePost({ ...post, ...each }))));
  const found = earlier && !hasMatch(text) ? earlier.findLast(hasMatch) : undefined;
  return { text: found ?? text, isEarlier: found !== undefined };
}

/** A match inside a spoiler or a file's name is not marked. The snippet is then the start of the post. */
function snippetOf(post: Post, phrases: readonly Phrase[]): SearchHit['snippet'] {
  const { text, isEarlier } = matchedText(post, phrases);
  const matches = findPhrases(text, phrases);
  const first = matches[0]?.start ?? 0;
  const wordStart = text.indexOf(' ', first - BEFORE_MATCH) + 1;
  let at = first <= BEFORE_MATCH ? 0 : wordStart > 0 && wordStart <= first ? wordStart : first;
  const last = Math.min(text.length, at + SNIPPET_LENGTH);
  const lead = `${isEarlier ? 'Before an edit: ' : ''}${at > 0 ? '…' : ''}`;
  const snippet: SearchHit['snippet'] = lead ? [{ text: lead, matched: false }] : [];
  const take = (end: number, matched: boolean): void => {
    if (end > at) snippet.push({ text: text.slice(at, end).replace(/[\uD800-\uDBFF]$/, ''), matched });
    at = Math.max(at, end);
  };
  for (const { start, end } of matches.filter((match) => match.start < last)) {
    take(start, false);
    take(end, true);
  }
  take(last, false);
  return at < text.length ? [...snippet, { text: '…', matched: false }] : snippet;
}

export function searchLibrary(store: Store, { words, ...range }: Params<'archive.search'>): SearchPage {
  const { board, before, limit } = range;
  const phrases = parseQuery(words);
  const number = POST_NUMBER.exec(words)?.[1];
  const numbered = (number ? store.search.numbered(Number(number)) : []).filter(
    ({ thread }) => !board || sameBoard(thread, board),
  );
  const found = store.search.find(phrases, { ...range, limit: limit + 1 });
  const matching = found.slice(0, limit).filter(({ post }) => !numbered.some((other) => other.post.id === post.id));

  const titles = new Map<string, string>();
  const toHit = ({ thread, post }: FoundPost): SearchHit => {
    const key = targetKey(thread);
    const title = titles.get(key) ?? threadTitle(store.threads.byId(thread, thread.thread)?.post ?? post);
    titles.set(key, title);
    return { thread, threadTitle: title, post, snippet: snippetOf(post, phrases) };
  };
  return {
    hits: [...(before === undefined ? numbered : []), ...matching].map(toHit),
    next: found.length > limit ? found[limit - 1]?.id : undefined,
  };
}
