import { createHash, randomBytes, timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';

export function newToken(): string {
  return randomBytes(32).toString('base64url');
}

export function tokensMatch(given: string | null | undefined, expected: string): boolean {
  // Hashing makes the lengths equal, which the constant-time comparison needs.
  const digest = (text: string): Buffer => createHash('sha256').update(text).digest();
  return typeof given === 'string' && timingSafeEqual(digest(given), digest(expected));
}

export function bearerToken(request: IncomingMessage): string | undefined {
  return /^Bearer (.+)$/.exec(request.headers.authorization ?? '')?.[1];
}

/**
 * Names the header that shows a request to come from another site, if one does. Any web page can reach 127.0.0.1,
 * either directly, which `Origin` shows, or by DNS rebinding, which `Host` shows.
 */
export function foreignHeader(request: IncomingMessage): 'Host' | 'Origin' | undefined {
  const { host, origin } = request.headers;
  const port = request.socket.localPort;
  if (host !== `127.0.0.1:${port}` && host !== `localhost:${port}`) return 'Host';
  if (origin !== undefined && origin !== `http://${host}`) return 'Origin';
  return undefined;
}
