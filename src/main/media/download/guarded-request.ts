import { lookup } from 'node:dns';
import { get as httpGet, type IncomingMessage } from 'node:http';
import { get as httpsGet } from 'node:https';
import { isIP, type LookupFunction } from 'node:net';
import { FiveleafError } from '#shared/model/errors';

export type AddressGuard = (ip: string) => boolean;

const HEADERS = {
  accept: 'image/*, video/*, audio/*, */*;q=0.5',
  // A compressed body could unpack to any size, and media is compressed already.
  'accept-encoding': 'identity',
  // Many hosts refuse a request with no agent. This one does not tell them which program the reader uses.
  'user-agent': 'Mozilla/5.0',
};

/** One GET, which connects only to an address that the guard allows. It follows no redirect. */
export async function guardedRequest(url: URL, isAllowed: AddressGuard, signal: AbortSignal): Promise<IncomingMessage> {
  if (url.protocol !== 'http:' && url.protocol !== 'https:') {
    throw new FiveleafError('refused', 'Only http and https links are fetched.');
  }
  if (url.username || url.password) {
    throw new FiveleafError('refused', 'A link that holds a user name or password is not fetched.');
  }
  // `URL` has turned octal, hexadecimal and short spellings into the plain one. Node looks up no literal address.
  const host = url.hostname.replace(/^\[|\]$/g, '');
  if (isIP(host) && !isAllowed(host)) throw notPublic(host);

  const get = url.protocol === 'https:' ? httpsGet : httpGet;
  return new Promise((resolve, reject) => {
    // No shared agent: a pooled socket or a proxy from the environment would go round the guard.
    const request = get(url, { agent: false, headers: HEADERS, lookup: guardedLookup(isAllowed), signal }, resolve);
    request.on('error', reject);
    // An answer that switches protocols closes the request with neither a response nor an error.
    request.on('close', () => reject(new Error('the connection closed without an answer')));
  });
}

/** The socket connects to the very addresses checked here, so a name cannot answer differently a second time. */
function guardedLookup(isAllowed: AddressGuard): LookupFunction {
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
