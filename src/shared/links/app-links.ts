import type { TokenOf } from '../model/tokens';
import { parseWebUrl } from './file-link';

// Where the links in a post lead.

/** The official web app's URL, to which a route is appended. */
export const WEB_APP = 'https://5chan.app/#';

const APP_HOST =
  /^(?:www\.|s\.)?5chan\.(?:app|eth\.limo|eth\.link|eth\.sucks|netlify\.app)$|^(?:www\.)?(?:pleb\.bz|seedit\.app)$/;

export function routeOfToken({ board, thread, search }: TokenOf<'board'>): string {
  if (thread) return `/${board}/thread/${thread}`;
  return search ? `/${board}/catalog?q=${search}` : `/${board}`;
}

/** Whether a link names a place on 5chan, rather than another web site. */
export function isAppLink(href: string): boolean {
  return /^[#/]/.test(href) || APP_HOST.test(parseWebUrl(href)?.hostname ?? '');
}

/** The link as a browser can open it. */
export function webHrefOf(href: string): string {
  return /^[#/]/.test(href) ? WEB_APP + href.replace(/^#/, '') : href;
}
