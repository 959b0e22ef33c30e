import { SEARCH_FIELDS, type SiteSearch } from '../model/archive-site';
import { FiveleafError } from '../model/errors';
import type { BoardRef } from '../model/refs';

// What follows the board in a FoolFuuka's links. Fiveleaf's own address of a search has the same form.

export type SearchTerms = Omit<SiteSearch, keyof BoardRef>;

/** Rewrites a link to a page, to a post or to a thread's last replies into the form that other sites have. */
export function plainArchivePath(path: string[], fragment: string): [path: string[], fragment: string] {
  // A ghost post, such as `12_1`, is found at the post that it follows.
  const post = fragment.replace(/^(q?\d+)_\d+$/, '$1');
  const [, board, view, number = ''] =
    /^(.+)\/(page|post|last50|last\/\d+)\/(\d+)(?:_\d+)?$/.exec(path.join('/')) ?? [];
  if (board === undefined) return [path, post];
  return [[...board.split('/'), ...(view === 'page' ? [] : ['thread']), number], view === 'post' ? number : post];
}

/** Reads the names and values that follow `/search/`, already decoded. */
export function parseSearchTerms(segments: readonly string[]): SearchTerms {
  const terms = new Map(segments.flatMap((name, index) => (index % 2 ? [] : [[name, segments[index + 1] ?? '']])));
  const page = Number(/^[1-9]\d{0,5}$/.exec(terms.get('page') ?? '')?.[0] ?? 1);
  terms.delete('page');
  const field = SEARCH_FIELDS.find((each) => terms.has(each));
  if (field && terms.size === 1) return { field, words: terms.get(field) ?? '', page };
  throw new FiveleafError(
    'bad-input',
    `Fiveleaf searches an archive by one of ${SEARCH_FIELDS.join(', ')}. Open this search in your browser.`,
  );
}

export function formatSearchTerms({ field, words, page }: SearchTerms): string {
  const escaped = encodeURIComponent(words.replace(/\p{Cs}/gu, '\uFFFD'));
  return `search/${field}/${escaped}${words && page > 1 ? `/page/${page}` : ''}`;
}
