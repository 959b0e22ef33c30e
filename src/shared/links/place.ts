import { FIVECHAN, type BoardRef, type ThreadRef } from '../model/refs';
import { formatSearchTerms, type SearchTerms } from './archive-address';

/** Somewhere on a site that the app can show. */
export type Place =
  | ({ view: 'index'; page: number } & BoardRef)
  | ({ view: 'catalog'; search?: string } & BoardRef)
  | ({ view: 'archive' } & BoardRef)
  | ({ view: 'search' } & SearchTerms & BoardRef)
  | ({ view: 'thread' } & ThreadRef);

export function formatBoard({ site, board }: BoardRef): string {
  return site === FIVECHAN ? board : `${site}/${board}`;
}

/** The place as the address field shows it, which is also how 5chan routes it. `parseAddress` reads it back. */
export function formatPlace(place: Place): string {
  const board = formatBoard(place);
  if (place.view === 'thread') return `${board}/thread/${place.thread}`;
  if (place.view === 'search') return `${board}/${formatSearchTerms(place)}`;
  // On a site with a path, a board such as /3/ or /archive/ would parse as a page of another board, so `/1` is added.
  const isAmbiguous = place.site.includes('/') && /^(?:\d+|catalog|archive|index|threads)$/.test(place.board);
  if (place.view === 'index') return place.page === 1 && !isAmbiguous ? board : `${board}/${place.page}`;
  const query = place.view === 'catalog' && place.search ? `?q=${place.search}` : '';
  return `${board}/${place.view}${query}`;
}

/** One line that tells another Fiveleaf both the place and a node to get it from. */
export function formatInvite(place: Place, peers: readonly string[]): string {
  const route = formatPlace(place);
  const query = peers.map((peer) => `peer=${peer}`).join('&');
  return `fiveleaf://${route}${query && (route.includes('?') ? '&' : '?')}${query}`;
}

/** A link that the official client opens. Its share links can name only threads and catalogs. */
export function formatWebLink(place: Place): string {
  const route = place.view === 'thread' ? formatPlace(place) : `${place.board}/catalog`;
  return `https://s.5chan.app/${route}`;
}
