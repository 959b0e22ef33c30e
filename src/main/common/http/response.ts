import type { IncomingHttpHeaders, IncomingMessage } from 'node:http';
import { FiveleafError } from '#shared/model/errors';
import { formatBytes } from '#shared/model/limits';
import { describeConnectionFault } from './faults';
import { GrowingBytes } from './growing-bytes';
import { guardedRequest, type AddressGuard, type RequestOptions } from './guarded-request';

export const MAX_REDIRECTS = 5;
export const REDIRECTS = new Set([301, 302, 303, 307, 308]);

export interface WebAnswer {
  host: string;
  status: number;
  headers: IncomingHttpHeaders;
  bytes: Uint8Array<ArrayBuffer>;
}

/** Makes a request, follows a GET's redirects, and has `read` take the answer. Every failure is a `FiveleafError`. */
export async function readResponse<T>(
  url: URL,
  guardOf: (target: URL) => AddressGuard,
  options: RequestOptions,
  read: (response: IncomingMessage, host: string) => Promise<T>,
): Promise<T> {
  const { signal, method = 'GET' } = options;
  let target: URL | null = url;
  for (let redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
    const host: string = target.host;
    let response: IncomingMessage | undefined;
    try {
      if (redirects > 0) await options.beforeRedirect?.();
      signal.throwIfAborted();
      response = await guardedRequest(target, guardOf(target), options);
      if (method !== 'GET' || options.keepsRedirect || !REDIRECTS.has(response.statusCode ?? 0)) {
        const result = await read(response, host);
        // A body of no announced length ends when its connection does, even if it was the signal that closed it.
        signal.throwIfAborted();
        return result;
      }
      const { location } = response.headers;
      target = location ? URL.parse(location, target.href) : null;
      if (!target) throw new FiveleafError('unreachable', `${host} redirects to an invalid address.`);
    } catch (error) {
      throw explain(error, options.proxy ? `${host} (through the proxy)` : host, signal, response !== undefined);
    } finally {
      response?.destroy();
    }
  }
  throw new FiveleafError('unreachable', `The link redirects more than ${MAX_REDIRECTS} times.`);
}

/** Yields a body's pieces, and throws if the connection closes before the announced end. `had` counts towards `maxBytes`. */
export async function* piecesOf(
  response: IncomingMessage,
  host: string,
  maxBytes: number,
  had: number = 0,
): AsyncGenerator<Buffer> {
  const { headers } = response;
  if ((headers['content-encoding'] ?? 'identity') !== 'identity') {
    throw new FiveleafError('unsupported', `${host} sent the file compressed, though asked not to.`);
  }
  const tooLarge = (): Error =>
    new FiveleafError('too-large', `What ${host} sends is larger than the limit of ${formatBytes(maxBytes)}.`);
  if (had + Number(headers['content-length']) > maxBytes) throw tooLarge();
  let size = had;
  for await (const piece of received(response)) {
    size += piece.length;
    if (size > maxBytes) throw tooLarge();
    yield piece;
  }
}

/** Node's own loop leaves out what is still in its buffer when the connection breaks, which a download can resume from. */
async function* received(response: IncomingMessage): AsyncGenerator<Buffer> {
  try {
    yield* response as AsyncIterable<Buffer>;
  } catch (error) {
    for (let rest: Buffer | null = response.read(); rest; rest = response.read()) yield rest;
    throw error;
  }
}

export async function readBody(
  response: IncomingMessage,
  host: string,
  maxBytes: number,
): Promise<Uint8Array<ArrayBuffer>> {
  const body = new GrowingBytes();
  for await (const piece of piecesOf(response, host, maxBytes)) body.append(piece);
  return body.view().slice();
}

export async function answerOf(response: IncomingMessage, host: string, maxBytes: number): Promise<WebAnswer> {
  const { statusCode: status = 0, headers } = response;
  return { host, status, headers, bytes: await readBody(response, host, maxBytes) };
}

function explain(cause: unknown, host: string, signal: AbortSignal, hasAnswered: boolean): FiveleafError {
  if (cause instanceof FiveleafError) return cause;
  const unreachable = (message: string): FiveleafError => new FiveleafError('unreachable', message, { cause });
  if (signal.aborted) {
    if (signal.reason instanceof FiveleafError) return signal.reason;
    const timedOut = signal.reason instanceof Error && signal.reason.name === 'TimeoutError';
    return unreachable(timedOut ? `${host} took too long to answer.` : 'The download was cancelled.');
  }
  if (hasAnswered) return unreachable(`${host} closed the connection before the whole file had arrived.`);
  return unreachable(describeConnectionFault(host, cause));
}
