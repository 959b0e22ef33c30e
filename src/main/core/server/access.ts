import { createHmac } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { proofMessage, TOKEN_PARAMETER } from '#shared/api/routes';
import { bearerToken, tokensMatch } from '#common/http/request-guard';

/** `full` may use the API. `page` may only load the page's own files and media. */
export type Access = 'full' | 'page' | 'none';

/**
 * A browser sends a cookie to every port of its host, so any other local server would see it. The cookie therefore
 * holds a lesser token, for what an `<img>` or `<script>` loads. The page keeps the real one in its origin's storage.
 */
function pageCookie(request: IncomingMessage, token: string): { name: string; value: string } {
  return {
    name: `fiveleaf-${request.socket.localPort}`,
    value: createHmac('sha256', token).update('page').digest('base64url'),
  };
}

export function loginCookie(request: IncomingMessage, token: string): string {
  const { name, value } = pageCookie(request, token);
  return `${name}=${value}; Path=/; Max-Age=31536000; HttpOnly; SameSite=Strict`;
}

export function proofOf(token: string, nonce: string): string {
  return createHmac('sha256', token).update(proofMessage(nonce)).digest('hex');
}

export function accessOf(request: IncomingMessage, url: URL, token: string): Access {
  if (tokensMatch(bearerToken(request) ?? url.searchParams.get(TOKEN_PARAMETER), token)) return 'full';
  // The page trusts an address that has a token: it stores that token, and what the address hands over.
  // A WebSocket is no page, and the dev server's has a `token` of Vite's own.
  if (url.searchParams.has(TOKEN_PARAMETER) && !request.headers.upgrade) return 'none';
  // A page on another local port is same-site, and its `<img>` sends no `Origin`. `Sec-Fetch-Site` reveals it.
  const site = request.headers['sec-fetch-site'];
  if (site === 'same-site' || site === 'cross-site') return 'none';
  const { name, value } = pageCookie(request, token);
  const cookies = (request.headers.cookie ?? '').split(';').map((cookie) => cookie.trim());
  return cookies.some((cookie) => tokensMatch(cookie, `${name}=${value}`)) ? 'page' : 'none';
}
