import type { IncomingMessage } from 'node:http';
import { FiveleafError, messageOf } from '#shared/model/errors';
import { formatBytes } from '#shared/model/limits';
import { guardedRequest, type AddressGuard } from './guarded-request';
import { isPublicAddress } from './public-address';

export interface DownloadOptions {
  maxBytes: number;
  /** The only limit on time, so it should carry a timeout. */
  signal: AbortSignal;
  /** By default, only addresses on the public internet are allowed. */
  isAllowedAddress?: AddressGuard;
}

const MAX_REDIRECTS = 5;
const REDIRECTS = new Set([301, 302, 303, 307, 308]);

/** Fetches a link from a stranger's post. Every failure, cancellation included, is a `FiveleafError`. */
export async function downloadFile(url: string, options: DownloadOptions): Promise<Uint8Array> {
  const { maxBytes, signal, isAllowedAddress = isPublicAddress } = options;
  let target = URL.parse(url);
  if (!target) throw new FiveleafError('bad-input', 'The link is not a valid address.');

  for (let redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
    const host: string = target.host;
    let response: IncomingMessage | undefined;
    try {
      signal.throwIfAborted();
      response = await guardedRequest(target, isAllowedAddress, signal);
      if (!REDIRECTS.has(response.statusCode ?? 0)) {
        const file = await readFile(response, host, maxBytes);
        // A body of no announced length ends when its connection does, even if it was the signal that closed it.
        signal.throwIfAborted();
        return file;
      }
      const { location } = response.headers;
      target = location ? URL.parse(location, target.href) : null;
      if (!target) throw new FiveleafError('unreachable', `${host} redirects to an invalid address.`);
    } catch (error) {
      throw explain(error, host, signal, response !== undefined);
    } finally {
      response?.destroy();
    }
  }
  throw new FiveleafError('unreachable', `The link redirects more than ${MAX_REDIRECTS} times.`);
}

async function readFile(response: IncomingMessage, host: string, maxBytes: number): Promise<Uint8Array> {
  const { statusCode, headers } = response;
  if (statusCode === 404 || statusCode === 410) {
    throw new FiveleafError('not-found', `${host} does not have this file (HTTP ${statusCode}).`);
  }
  if (statusCode !== 200) throw new FiveleafError('unreachable', `${host} answered with HTTP ${statusCode}.`);
  if ((headers['content-encoding'] ?? 'identity') !== 'identity') {
    throw new FiveleafError('unsupported', `${host} sent the file compressed, though asked not to.`);
  }
  if (Number(headers['content-length']) > maxBytes) throw tooLarge(maxBytes);

  // One growing buffer: a list of the pieces would let a host that sends single bytes take far more than `maxBytes`.
  const store = new ArrayBuffer(0, { maxByteLength: maxBytes });
  const body = new Uint8Array(store);
  // Node ends this loop with an error if the connection closes before the announced end.
  for await (const piece of response as AsyncIterable<Buffer>) {
    const received = store.byteLength;
    if (received + piece.length > maxBytes) throw tooLarge(maxBytes);
    store.resize(received + piece.length);
    body.set(piece, received);
  }
  return body.slice();
}

function tooLarge(maxBytes: number): FiveleafError {
  return new FiveleafError('too-large', `The linked file is larger than the limit of ${formatBytes(maxBytes)}.`);
}

function explain(cause: unknown, host: string, signal: AbortSignal, hasAnswered: boolean): FiveleafError {
  if (cause instanceof FiveleafError) return cause;
  const unreachable = (message: string): FiveleafError => new FiveleafError('unreachable', message, { cause });
  if (signal.aborted) {
    const timedOut = signal.reason instanceof Error && signal.reason.name === 'TimeoutError';
    return unreachable(timedOut ? `${host} took too long to send the file.` : 'The download was cancelled.');
  }
  if (hasAnswered) return unreachable(`${host} closed the connection before the whole file had arrived.`);
  // A name with several addresses fails with one error for each, and no message of its own.
  const reason = messageOf(cause instanceof AggregateError ? cause.errors[0] : cause);
  return unreachable(`${host} could not be reached: ${reason}.`);
}
