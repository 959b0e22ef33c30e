import { parseWebUrl } from '#shared/links/file-link';
import type { Place } from '#shared/links/place';
import { FOURCHAN, isSiteId, parseSiteAddress, siteIdOf } from '#shared/links/site-address';
import { FiveleafError } from '#shared/model/errors';

/** A board that a link may name. */
export interface Reading {
  /** The site's path on its host: empty, or with a slash before each folder. */
  prefix: string;
  board: string;
  thread?: string;
}

/** Parses a link as it is typed or pasted. One with no scheme gets https. */
export function parseGivenLink(text: string): URL {
  const url = parseWebUrl(/^[\w+-]+:\/\//.test(text) ? text : `https://${text.replace(/^\/\//, '')}`);
  if (url && !url.username && !url.password && isSiteId(siteIdOf(new URL(url.origin)))) return url;
  throw new FiveleafError(
    'bad-input',
    `“${text.slice(0, 150)}” is not a link to a site. Give one such as https://example.org/g/, with no password.`,
  );
}

function placeAt(href: string): Place | undefined {
  try {
    return parseSiteAddress(href)?.place;
  } catch {
    return undefined;
  }
}

function toReading(place: Place): Reading {
  const prefix = place.site === FOURCHAN ? '' : place.site.replace(/^[^/]*/, '');
  return { prefix, board: place.board, ...(place.view === 'thread' && { thread: place.thread }) };
}

/** The link's path up to its last folder, with no closing slash. It is the site's path, if this is the front page. */
export function folderOf({ pathname }: URL): string {
  return pathname.replace(/\/[^/]*\.(?:[a-z]{2,5}|mp[34])$/i, '').replace(/\/+$/, '');
}

/** The boards that a link may name, the likeliest first. `/chan/3/` is a page of /chan/, or the board /3/. */
export function readingsOf(link: URL): Reading[] {
  const folder = link.origin + folderOf(link).replace(/(.)\/(?:src|thumb)$/, '$1');
  const first = placeAt(link.href) ?? placeAt(folder);
  const second = /\/\d+\/$/.test(link.pathname) && first?.view === 'index' ? placeAt(`${folder}/1`) : undefined;
  return [first, second].flatMap((place) => (place ? toReading(place) : []));
}

/** The board of a link that cannot be a site's own address, as `example.org/g/` can. */
export function unmistakableReading(link: URL): Reading | undefined {
  const place = placeAt(link.href);
  const isPage = /\/(?:\d+|archive|threads)\.(?:html?|json)$/.test(link.pathname);
  return place && (place.view === 'thread' || place.view === 'catalog' || isPage) ? toReading(place) : undefined;
}
