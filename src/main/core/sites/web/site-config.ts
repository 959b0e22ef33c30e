import { parseWebUrl } from '#shared/links/file-link';
import { FOURCHAN, isSiteId, siteIdOf } from '#shared/links/site-address';
import { FiveleafError } from '#shared/model/errors';
import type { Target } from '#shared/model/refs';
import type { NewSite, SiteConfig } from '#shared/model/site';
import { KINDS } from './kinds';

const FOURCHAN_HOSTS = {
  url: 'https://boards.4chan.org',
  apiUrl: 'https://a.4cdn.org',
  mediaUrl: 'https://i.4cdn.org',
};

/** Where a post was read. */
export interface PostOrigin {
  config: SiteConfig;
  board: string;
}

const LONGEST_ADDRESS = 150;

/** Whether a URL is on any host of 4chan's. */
export function isFourchanUrl(url: string): boolean {
  return /(?:^|\.)(?:4chan|4channel|4cdn)\.org\.?$/.test(new URL(url).hostname);
}

/** Whether 4chan's rule on the pace holds for a site, whatever the site is called. */
export function isUnderFourchanRule({ url, apiUrl, mediaUrl }: SiteConfig): boolean {
  return [url, apiUrl, mediaUrl].some(isFourchanUrl);
}

function checkUrl(text: string): URL {
  const url = parseWebUrl(text.includes('://') ? text : `https://${text}`);
  if (text.replace(/^https?:\/\//, '').length > LONGEST_ADDRESS)
    throw new FiveleafError('bad-input', `A site’s address has at most ${LONGEST_ADDRESS} characters.`);
  if (url && !url.username && !url.password && !url.search && isSiteId(siteIdOf(url))) return url;
  throw new FiveleafError(
    'bad-input',
    `“${text}” is not a site’s address. Give one such as https://example.org, with no password or query.`,
  );
}

const plain = ({ origin, pathname }: URL): string => origin + pathname.replace(/\/+$/, '');

export function configOf({ url: given, kind, mediaUrl, pace, archiveOf }: NewSite): SiteConfig {
  const url = checkUrl(given);
  const id = siteIdOf(url);
  const usual = id === FOURCHAN ? FOURCHAN_HOSTS : { url: plain(url), apiUrl: plain(url), mediaUrl: plain(url) };
  const original = archiveOf && siteIdOf(checkUrl(archiveOf));
  if (original && (!KINDS[kind].archive || original === id))
    throw new FiveleafError('bad-input', `${id}, of the kind ${kind}, is not an archive of ${original}.`);
  return {
    id,
    kind,
    ...usual,
    ...(original && { archiveOf: original }),
    ...(mediaUrl && { mediaUrl: plain(checkUrl(mediaUrl)) }),
    ...(pace && { pace }),
  };
}

export function pageUrl(
  { url, kind }: SiteConfig,
  { board, thread }: Omit<Target, 'site'>,
  post?: string,
  slug?: string,
): string {
  return (
    url + KINDS[kind].pagePath(encodeURIComponent(board), thread, post, slug && encodeURIComponent(slug.toWellFormed()))
  );
}
