import { lookup } from 'node:dns';
import { request as httpRequest, type Agent, type IncomingMessage } from 'node:http';
import { request as httpsRequest } from 'node:https';
import { isIP, type LookupFunction } from 'node:net';
import { FiveleafError } from '#shared/model/errors';
import { isPublicHost } from './public-address';
import { sendInPieces } from './send-body';

export type AddressGuard = (ip: string) => boolean;

const HEADERS = {
  accept: 'image/*, video/*, audio/*, */*;q=0.5',
  // A compressed body could unpack to any size, and media is compressed already.
  'accept-encoding': 'identity',
  // Many hosts refuse a request with no user agent. A poster chooses which host a reader asks, so it names no program.
  'user-agent': 'Mozilla/5.0',
};

export interface RequestOptions {
  signal: AbortSignal;
  method?: string;
  headers?: Record<string, string>;
  body?: Uint8Array | string;
  /** Called with the share of the body that has been sent, from 0 to 1. */
  onSent?: (share: number) => void;
  /** Connects over IPv4 only. */
  family?: 4;
  /** A SOCKS5 or HTTP proxy's URL. */
  proxy?: string;
  /** Awaited before each redirect is followed. */
  beforeRedirect?(): Promise<void>;
  /** Gives a redirect as the answer, and does not follow it. */
  keepsRedirect?: boolean;
}

async function agentOf(proxy: string): Promise<Agent> {
  if (!proxy.startsWith('socks')) return new (await import('https-proxy-agent')).HttpsProxyAgent(proxy);
  // With `socks5h`, the proxy looks host names up, so no DNS query leaks from this computer.
  return new (await import('socks-proxy-agent')).SocksProxyAgent(proxy.replace(/^socks5:/, 'socks5h:'));
}

/** One request, which connects only to an address that the guard allows. It follows no redirect. */
export async function guardedRequest(
  url: URL,
  isAllowed: AddressGuard,
  options: RequestOptions,
): Promise<IncomingMessage> {
  const { signal, method, headers, body, onSent, proxy, family } = options;
  if (url.protocol !== 'http:' && url.protocol !== 'https:') {
    throw new FiveleafError('refused', 'Only http and https links are fetched.');
  }
  if (url.username || url.password) {
    throw new FiveleafError('refused', 'A link that holds a user name or password is not fetched.');
  }
  // `URL` has turned octal, hexadecimal and short spellings into the plain one. Node looks up no literal address.
  const host = url.hostname.replace(/^\[|\]$/g, '');
  // A proxy hides the address that a name resolves to, so the name is then judged by its text.
  if (isIP(host) ? !isAllowed(host) : proxy && !isPublicHost(host) && !isAllowed('127.0.0.1')) throw notPublic(host);

  // No shared agent: a pooled socket or a proxy from the environment would go round the guard.
  const route = proxy ? { agent: await agentOf(proxy) } : { agent: false, family, lookup: guardedLookup(isAllowed) };
  const send = url.protocol === 'https:' ? httpsRequest : httpRequest;
  return new Promise((resolve, reject) => {
    const request = send(url, { ...route, method, headers: { ...HEADERS, ...headers }, signal }, resolve);
    if (onSent && body !== undefined) sendInPieces(request, Buffer.from(body), onSent);
    else request.end(body);
    // A request that is still waiting for its proxy takes no notice of its signal.
    const onAbort = (): void => reject(signal.reason);
    signal.addEventListener('abort', onAbort);
    request.on('close', () => signal.removeEventListener('abort', onAbort));
    request.on('error', reject);
    // An answer that switches protocols closes the request with neither a response nor an error.
    request.on('close', () => reject(new Error('the connection closed without an answer')));
  });
}

/** The socket connects to the very addresses checked here, so a name cannot answer differently a second time. */
export function guardedLookup(isAllowed: AddressGuard): LookupFunction {
  return (hostname, options, callback) => {
    lookup(hostname, { ...options, all: true }, (error, found) => {
      if (error) return callback(error, []);
      const allowed = found.filter(({ address }) => isAllowed(address));
      const [first] = allowed;
      if (!first) return callback(notPublic(hostname), []);
      return options.all ? callback(null, allowed) : callback(null, first.address, first.family);
    });
  };
}

function notPublic(host: string): FiveleafError {
  return new FiveleafError(
    'refused',
    `The link leads to a private or reserved address (${host}), so it is not fetched.`,
  );
}
