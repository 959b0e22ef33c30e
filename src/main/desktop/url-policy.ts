import { isPublicHost } from '#common/http/public-address';

// What the window may do with an address. `origin` is the page's own, and is unknown until the core has started.

function parse(url: string): URL | undefined {
  try {
    return new URL(url);
  } catch {
    return undefined;
  }
}

export function hasOrigin(url: string, origin: string | undefined): boolean {
  return origin !== undefined && parse(url)?.origin === origin;
}

/** The one document that the window shows. Its views differ only in the query and the fragment. */
export function isAppPage(url: string, origin: string | undefined): boolean {
  return hasOrigin(url, origin) && parse(url)?.pathname === '/';
}

export function mayRequest(url: string, origin: string | undefined): boolean {
  // Neither of these schemes reaches a network or a file of the user's.
  if (url.startsWith('data:') || url.startsWith('devtools:')) return true;
  return hasOrigin(url.replace(/^ws:/, 'http:'), origin);
}

function isLoopbackPage(url: string): boolean {
  const { protocol = '', hostname } = parse(url) ?? {};
  return /^https?:$/.test(protocol) && (hostname === '127.0.0.1' || hostname === 'localhost');
}

/**
 * Whether a challenge page or a player may request the URL. No frame may reach the app's origin, and a frame from the
 * web may not reach the user's private network. `framed` is the URL of the outermost frame, and is empty while that
 * first loads.
 */
export function mayFrameRequest(url: string, origin: string | undefined, framed: string): boolean {
  const parsed = parse(url);
  if (!parsed || hasOrigin(url.replace(/^ws:/, 'http:'), origin)) return false;
  if (['data:', 'blob:', 'about:'].includes(parsed.protocol)) return true;
  if (isLoopbackPage(url)) return framed === '' || isLoopbackPage(framed);
  return ['https:', 'wss:'].includes(parsed.protocol) && isPublicHost(parsed.hostname.replace(/^\[|\]$/g, ''));
}

/** The address to hand to the system's browser, if any. Other schemes would start programs or open local files. */
export function externalUrl(url: string, origin: string | undefined): string | undefined {
  const parsed = parse(url);
  if (parsed?.protocol !== 'https:' && parsed?.protocol !== 'http:') return undefined;
  // A user name before the host disguises where a link leads, and the app's own URLs may carry the token.
  return parsed.username || parsed.password || parsed.origin === origin ? undefined : parsed.href;
}

/** The view that a link to the page names, from its `#` on. */
export function ownRoute(url: string, origin: string | undefined): string | undefined {
  const hash = isAppPage(url, origin) ? parse(url)?.hash : undefined;
  return hash?.startsWith('#/') ? hash : undefined;
}

export function ownMedia(url: string, origin: string | undefined): { id: string; isThumbnail: boolean } | undefined {
  const [, id, size] = /^\/media\/([\w-]+)\/(thumbnail|file)$/.exec(parse(url)?.pathname ?? '') ?? [];
  return id && hasOrigin(url, origin) ? { id, isThumbnail: size === 'thumbnail' } : undefined;
}
