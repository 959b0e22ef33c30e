import { isLoopbackUrl, type Network } from '#shared/model/network';
import type { Challenge } from '#shared/model/outbox';
import { isPublicHost } from '#common/http/public-address';

const BASE64 = /^[A-Za-z0-9+/]+={0,2}$/;

export interface Poster {
  network: Network;
  address: string;
}

function toPage(given: string, { network, address }: Poster): Challenge | string {
  const url = URL.parse(given.replaceAll('{userAddress}', encodeURIComponent(address)));
  if (!url || !/^https?:$/.test(url.protocol) || url.username || url.password)
    return 'The board’s challenge is not a plain web address.';
  const host = url.hostname.replace(/^\[|\]$/g, '');
  if (network === 'local') {
    return isLoopbackUrl(url.href)
      ? { kind: 'page', url: url.href }
      : `The board’s challenge is on ${host}, and in local mode Fiveleaf contacts no web sites.`;
  }
  // A board must not have the page open something inside the user's own network.
  return isPublicHost(host) && url.protocol === 'https:'
    ? { kind: 'page', url: url.href }
    : `The board’s challenge is on ${host}, which is not a public https site.`;
}

/** The challenge as it can be shown, or the sentence that says why it cannot. */
export function toChallenge(
  { type, challenge }: { type: string; challenge: string },
  poster: Poster,
): Challenge | string {
  if (type === 'text/plain') return { kind: 'text', question: challenge };
  if (type === 'image/png' && BASE64.test(challenge)) return { kind: 'image', pngBase64: challenge };
  if (type === 'url/iframe') return toPage(challenge, poster);
  return `The board asks for a kind of challenge (${type.slice(0, 40)}) that Fiveleaf cannot show.`;
}
