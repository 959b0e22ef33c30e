import { FiveleafError } from '../model/errors';
import { isAppLink } from './app-links';
import { parseSearchTerms, plainArchivePath } from './archive-address';
import { isBoardName } from './fivechan-ids';
import { parseWebUrl } from './file-link';
import type { Place } from './place';

// Addresses on imageboards other than 5chan. Such a site is known by its host and path.

export const FOURCHAN = '4chan.org';
/** Stands for the site in an address that names none. The core picks one of those that are added. */
export const SOME_SITE = '*';
/** Names the board of a site that keeps it at the root of its host, as Wakaba can. */
export const ROOT_BOARD = '_';

const FIRST_PAGE = /^(?:wakaba|board)\.html$/;
const FOURCHAN_HOST = /^(?:(?:boards|www)\.)?4chan(?:nel)?\.org$|^a\.4cdn\.org$/;
const HOST = /^(?:localhost|[\w-]+(?:\.[\w-]+)+|\[[\da-f:]+\]|[\w-]+(?=:\d))(?::\d{1,5})?$/i;
const FIVECHAN_PART = /^(?:12D3KooW|Qm\w{44}$)/;

export const isSiteBoard = (text: string): boolean => /^[\p{L}\p{N}_$-]{1,58}$/u.test(text);
export const isPostNumber = (text: string): boolean => /^[1-9]\d{0,14}$/.test(text);

export function isSiteId(text: string): boolean {
  const url = parseWebUrl(`http://${text}`);
  const [host = '', ...path] = text.split('/');
  // A site id must parse back to itself. One with an empty path segment, or a host such as `a.bso`, would not.
  return HOST.test(host) && !isBoardName(host) && !path.includes('') && url !== undefined && siteIdOf(url) === text;
}

export function siteIdOf({ host, pathname }: URL): string {
  return FOURCHAN_HOST.test(host) ? FOURCHAN : host.replace(/^www\./, '') + pathname.replace(/\/+$/, '');
}

function decode(segment: string): string {
  try {
    return decodeURIComponent(segment);
  } catch {
    return segment;
  }
}

interface SiteAddress {
  place: Place;
  postId?: string;
}

/** Where `/search/` is in a link to an archive's search, or -1. After a board of that name comes no search's term. */
function searchIndexOf(path: readonly string[]): number {
  const isTerm = (next: string = ''): boolean =>
    /^[a-z]+$/.test(next) && !/^(?:thread|res|catalog|archive|index|threads)$/.test(next);
  return path.findIndex((segment, index) => index > 0 && segment === 'search' && isTerm(path[index + 1]));
}

/** `given` is the site's own path, the board, and what follows it. */
function parsePath(siteOf: (prefix: string[]) => string, given: string[], anchor: string): SiteAddress | undefined {
  const searchAt = searchIndexOf(given);
  const [path, fragment] = searchAt > 0 ? [given, anchor] : plainArchivePath(given, anchor);
  const plain = (segment: string = ''): string => segment.replace(/\.(?:html?|json)$/, '');
  const refAt = (index: number): { site: string; board: string } | undefined => {
    const board = decode(path[index] ?? '');
    return isSiteBoard(board) ? { site: siteOf(path.slice(0, index)), board } : undefined;
  };
  if (searchAt > 0) {
    const searched = refAt(searchAt - 1);
    return (
      searched && { place: { view: 'search', ...searched, ...parseSearchTerms(path.slice(searchAt + 1).map(decode)) } }
    );
  }
  const threadAt = path.findIndex((segment, index) => index > 0 && (segment === 'thread' || segment === 'res'));
  if (threadAt > 0) {
    // A slug, or vichan's `+50` for the last replies, may follow the number.
    const thread = /^(\d+)(?:[-+_ ].*)?$/s.exec(plain(decode(path[threadAt + 1] ?? '')))?.[1] ?? '';
    const ref = refAt(threadAt - 1);
    const postId = /^(?:[pqi]|pc|reply_?|op_)?(\d{1,15})$/.exec(fragment)?.[1];
    return ref && isPostNumber(thread) ? { place: { view: 'thread', ...ref, thread }, postId } : undefined;
  }
  const last = FIRST_PAGE.test(path.at(-1) ?? '') ? 'index' : plain(path.at(-1));
  const isView = path.length > 1 && /^(?:catalog|archive|index|threads|\d{1,6})$/.test(last);
  const ref = refAt(path.length - (isView ? 2 : 1));
  if (!ref) return undefined;
  if (isView && last === 'archive') return { place: { view: last, ...ref } };
  const search = /^s=([\w-]+)$/.exec(fragment)?.[1];
  if (isView && last === 'catalog') return { place: { view: last, ...ref, ...(search && { search }) } };
  return { place: { view: 'index', page: (isView && Number(last)) || 1, ...ref } };
}

/** Returns `undefined` for text that is meant as an address on 5chan. */
export function parseSiteAddress(text: string): SiteAddress | undefined {
  // vichan's moderators browse its pages under `mod.php?`.
  const [, scheme, route = '', query = '', fragment = ''] =
    /^(https?:\/\/|\/\/)?([^?#]*)(?:\?([^#]*))?(?:#(.*))?$/is.exec(text.replace('/mod.php?/', '/')) ?? [];
  const [first = '', ...path] = route.split('/').filter(Boolean);
  const hasHost = scheme !== undefined || (HOST.test(first) && !isBoardName(first));
  if (!hasHost) {
    const found = path.length >= 2 ? parsePath(() => SOME_SITE, [first, ...path], fragment) : undefined;
    return found?.place.view === 'thread' && !FIVECHAN_PART.test(first) && !isBoardName(first) ? found : undefined;
  }
  const url = parseWebUrl(`${scheme?.includes(':') ? scheme : 'http://'}${first}`);
  // A slug is a poster's words, and may look like anything.
  const slugAt = path.findIndex(
    (_, index) => /^(?:thread|res)$/.test(path[index - 2] ?? '') && isPostNumber(path[index - 1] ?? ''),
  );
  const isFivechan =
    fragment.startsWith('/') ||
    (searchIndexOf(path) < 0 &&
      path.some((segment, index) => index !== slugAt && (FIVECHAN_PART.test(segment) || isBoardName(segment))));
  if (!url || isFivechan || isAppLink(url.href)) return undefined;
  // The URL is built absolute, because in a relative URL a backslash would start another host.
  const siteOf = (prefix: string[]): string => siteIdOf(new URL(`${url.origin}/${prefix.join('/')}`));
  const isAtRoot = path.length === 1 ? FIRST_PAGE.test(path[0] ?? '') : /^res\/\d+\.html$/.test(path.join('/'));
  const found = parsePath(
    siteOf,
    isAtRoot ? [ROOT_BOARD, ...path] : path,
    query.startsWith('q=') ? query.replace('q', 's') : fragment,
  );
  if (found && isSiteId(found.place.site)) return found;
  throw new FiveleafError(
    'bad-input',
    `That names no board or thread on ${url.host}. Give one such as ${url.host}/g/ or ${url.host}/g/thread/123.`,
  );
}
