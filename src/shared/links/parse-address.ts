import { FiveleafError } from '../model/errors';
import { FIVECHAN } from '../model/refs';
import { checkBoardKey, checkPostId, isAlias, isBoardName } from './fivechan-ids';
import type { Place } from './place';
import { parseSiteAddress } from './site-address';

export interface Address {
  /** The place's board may still be a name or a code. */
  place: Place;
  /** The multiaddrs that came with an invite. */
  peers: string[];
  /** The post that the address points at, in a thread. */
  postId?: string;
}

const MAX_LENGTH = 4000;
/** Chat programs and word processors slip these into what people copy. */
const INVISIBLE = /[\u200B-\u200F\u202A-\u202E\u2060\uFEFF]/g;
const LINK =
  /^(?:fiveleaf:\/\/|https?:\/\/[^/#?]+(?:[^#]*#)?|(?:www\.|s\.)?5chan\.app(?=\/)(?:\/#)?|>>>)?([^?]*)(?:\?(.*))?$/is;

/**
 * Reads what a person typed or pasted: a board's key, name or code, a route under it, an invite, or a link to a 5chan
 * web app or another imageboard.
 */
export function parseAddress(input: string): Address {
  if (input.length > MAX_LENGTH) throw new FiveleafError('bad-input', 'That is too long to be an address.');
  const text = input.replace(INVISIBLE, '').trim();
  const elsewhere = parseSiteAddress(text);
  if (elsewhere) return { ...elsewhere, peers: [] };
  const [, route = '', query = ''] = LINK.exec(text) ?? [];
  const segments = route.split('/').filter((segment) => segment !== '');
  const peers = query
    .split('&')
    .filter((pair) => pair.startsWith('peer='))
    .map((pair) => pair.slice('peer='.length).replace(/%2F/gi, '/'));
  const place = parseRoute(modernise(segments));
  const search = /(?:^|&)q=([\w-]+)(?:&|$)/.exec(query)?.[1];
  return { place: place.view === 'catalog' && search ? { ...place, search } : place, peers };
}

/** Routes of the official client's pages that look like a board's route. */
const NOT_BOARDS = /^(?:all|subs|mod|pending|faq|rules|blotter|search|pass)$/;

/** Rewrites the routes of older and sibling clients, and drops the parts of a route that Fiveleaf has no page for. */
function modernise(segments: string[]): string[] {
  const [first, second = '', third, cid] = segments;
  // `/p/` is a board too, so only an address after it marks the old form.
  if ((first === 'p' || first === 's') && (isBoardName(second) || second.startsWith('12D3KooW'))) {
    return third === 'c' && cid ? [second, 'thread', cid] : [second];
  }
  const route = segments.length > 1 && segments.at(-1) === 'settings' ? segments.slice(0, -1) : segments;
  return second === 'mod' && third === 'queue' ? route.slice(0, 1) : route;
}

function parseRoute([key, view, id, ...rest]: string[]): Place {
  if (key === undefined)
    throw new FiveleafError('bad-input', 'Give a board’s address, its name, or a code such as /g/.');
  if (key === 'ip4' || key === 'ip6') {
    throw new FiveleafError(
      'bad-input',
      'That is a peer’s address, not a board’s. Add it under Peers on the Network page.',
    );
  }
  if (NOT_BOARDS.test(key.replace(/#.*/, ''))) {
    throw new FiveleafError('bad-input', `/${key.replace(/#.*/, '')} is a page of the official client, not a board.`);
  }
  const ref = { site: FIVECHAN, board: isAlias(key) ? key : checkBoardKey(key) };
  if (view === undefined) return { view: 'index', page: 1, ...ref };
  if (view === 'thread' && id !== undefined && rest.length === 0) return { view, thread: checkPostId(id), ...ref };
  if (id === undefined && (view === 'catalog' || view === 'archive')) return { view, ...ref };
  if (id === undefined && /^[1-9]\d{0,5}$/.test(view)) return { view: 'index', page: Number(view), ...ref };
  throw new FiveleafError(
    'bad-input',
    'After the board’s address comes /catalog, /archive, a page number, or /thread/ and the thread’s id.',
  );
}
