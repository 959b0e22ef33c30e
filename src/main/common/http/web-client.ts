import type { IncomingHttpHeaders, IncomingMessage } from 'node:http';
import { FiveleafError } from '#shared/model/errors';
import { LIMITS } from '#shared/model/limits';
import { isLoopbackUrl, type NetworkSettings } from '#shared/model/network';
import { decodeText } from '../disk/decode-text';
import { orAbort } from '../async/deadlines';
import type { AddressGuard, RequestOptions } from './guarded-request';
import { isPublicAddress } from './public-address';
import { readBody, readResponse } from './response';

export interface WebRequest extends Omit<RequestOptions, 'signal' | 'proxy'> {
  maxBytes: number;
  seconds?: number;
  signal?: AbortSignal;
  /** Set if the URL is a stranger's and not from the settings. It must then lead to a public address. */
  untrusted?: boolean;
}

export interface WebAnswer {
  host: string;
  status: number;
  headers: IncomingHttpHeaders;
  bytes: Uint8Array<ArrayBuffer>;
}

/** All HTTP to the services in the settings: bounded, through the proxy, and in local mode only on this computer. */
export class WebClient {
  readonly #route: () => Pick<NetworkSettings, 'network' | 'proxy'>;

  constructor(route: () => Pick<NetworkSettings, 'network' | 'proxy'>) {
    this.#route = route;
  }

  async fetch(
    url: string,
    { maxBytes, seconds = LIMITS.serviceSeconds, signal, onSent, ...request }: WebRequest,
  ): Promise<WebAnswer> {
    const late = new AbortController();
    const timer = setTimeout(
      () =>
        late.abort(new FiveleafError('unreachable', `${new URL(url).host} did not answer within ${seconds} seconds.`)),
      seconds * 1000,
    );
    const onProgress = (share: number): void => {
      // A large body on a slow line may take as long as it keeps moving.
      timer.refresh();
      onSent?.(share);
    };
    try {
      const answer = this.read(
        url,
        {
          ...request,
          signal: signal ? AbortSignal.any([signal, late.signal]) : late.signal,
          onSent: onSent && onProgress,
        },
        async (response, host) => ({
          host,
          status: response.statusCode ?? 0,
          headers: response.headers,
          bytes: await readBody(response, host, maxBytes),
        }),
      );
      return await orAbort(answer, late.signal);
    } finally {
      clearTimeout(timer);
    }
  }

  /** Like `fetch`, but with no limit on size or time, for a stream that goes on until the signal ends it. */
  read<T>(
    url: string,
    request: Omit<RequestOptions, 'proxy'> & Pick<WebRequest, 'untrusted'>,
    read: (response: IncomingMessage, host: string) => Promise<T>,
  ): Promise<T> {
    const { network, proxy } = this.#route();
    const first = new URL(url);
    const guardOf = (target: URL): AddressGuard => {
      const isTrusted = !request.untrusted && target.origin === first.origin;
      const outside = [target.href, proxy].find((each) => each && !isLoopbackUrl(each));
      if (network === 'local' && (outside || !isTrusted)) {
        throw new FiveleafError(
          'refused',
          `In local mode Fiveleaf does not contact ${new URL(outside ?? target).host}.`,
        );
      }
      return isTrusted ? (): boolean => true : isPublicAddress;
    };
    return readResponse(first, guardOf, { ...request, proxy, headers: { accept: '*/*', ...request.headers } }, read);
  }
}

/** The body of a successful answer. */
export function bodyOf({ host, status, bytes }: Omit<WebAnswer, 'headers'>): Uint8Array {
  if (status === 200) return bytes;
  throw new FiveleafError(status === 404 ? 'not-found' : 'unreachable', `${host} answered with HTTP ${status}.`);
}

export function jsonOf(answer: WebAnswer): unknown {
  const bytes = bodyOf(answer);
  try {
    return JSON.parse(decodeText(bytes));
  } catch {
    throw new FiveleafError('unsupported', `${answer.host} answered with something other than JSON.`);
  }
}

/** A form as the body and headers of a POST. */
export async function postOf(form: FormData): Promise<Pick<RequestOptions, 'method' | 'headers' | 'body'>> {
  const encoded = new Response(form);
  return {
    method: 'POST',
    headers: { 'content-type': encoded.headers.get('content-type') ?? '' },
    body: new Uint8Array(await encoded.arrayBuffer()),
  };
}

export function formOfFile(bytes: Uint8Array, field: string = 'file', name: string = 'file'): FormData {
  const form = new FormData();
  form.append(field, new Blob([Uint8Array.from(bytes)]), name);
  return form;
}
