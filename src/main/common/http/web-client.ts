import type { IncomingMessage } from 'node:http';
import { FiveleafError } from '#shared/model/errors';
import { LIMITS } from '#shared/model/limits';
import { isLoopbackUrl, type NetworkSettings } from '#shared/model/network';
import { decodeText } from '../disk/decode-text';
import { withDeadline } from '../async/deadlines';
import { describeStall, withHeadway, withSilence, type Stall, type TransferRules } from '../async/headway';
import { download, type DownloadOptions, type Send } from './download';
import { describeStatus } from './faults';
import type { AddressGuard, RequestOptions } from './guarded-request';
import { isPublicAddress } from './public-address';
import { answerOf, readResponse, type WebAnswer } from './response';
import { SEES_SEND_QUEUE } from './send-body';

export type { WebAnswer };

export interface WebRequest extends Omit<RequestOptions, 'signal' | 'proxy'> {
  maxBytes: number;
  seconds?: number;
  signal?: AbortSignal;
  /** Set if the URL is a stranger's and not from the settings. It must then lead to a public address. */
  untrusted?: boolean;
}

export interface Upload extends Omit<WebRequest, 'seconds'> {
  body: Uint8Array;
  rules?: TransferRules;
}

/** A slow host opens its window to the sender in large steps, so an upload is judged over longer times. */
const UPLOAD_RULES = withSilence(LIMITS.uploadSeconds);
const UNSEEN_BYTES = 256 * 1024;

/** All HTTP to the services in the settings: bounded, through the proxy, and in local mode only on this computer. */
export class WebClient {
  readonly #route: () => Pick<NetworkSettings, 'network' | 'proxy'>;

  constructor(route: () => Pick<NetworkSettings, 'network' | 'proxy'>) {
    this.#route = route;
  }

  /** For a small answer, which has `seconds` in all. */
  fetch(
    url: string,
    { maxBytes, seconds = LIMITS.serviceSeconds, signal, ...request }: WebRequest,
  ): Promise<WebAnswer> {
    return withDeadline(
      seconds,
      () => new FiveleafError('unreachable', `${new URL(url).host} did not answer within ${seconds} seconds.`),
      (late) =>
        this.read(url, { ...request, signal: signal ? AbortSignal.any([signal, late]) : late }, (response, host) =>
          answerOf(response, host, maxBytes),
        ),
    );
  }

  /** For an answer of any size, which may take as long as it makes headway. It has `seconds` to begin. */
  download(url: string, request: WebRequest & DownloadOptions): Promise<WebAnswer> {
    const { seconds = LIMITS.serviceSeconds, untrusted, beforeRedirect, keepsRedirect } = request;
    const send: Send = (attempt, read) =>
      this.read(url, { ...attempt, untrusted, beforeRedirect, keepsRedirect }, read);
    return download(url, send, { ...request, seconds });
  }

  /** Sends a body of any size, which may take as long as it makes headway. */
  upload(url: string, request: Upload): Promise<WebAnswer> {
    const { maxBytes, signal, onSent, body, rules = UPLOAD_RULES } = request;
    let sent = 0;
    const stalled = (stall: Stall): Error => {
      const { host } = new URL(url);
      if (sent === body.length)
        return new FiveleafError('unreachable', `${host} was sent the file, but did not answer.`);
      const progress = { bytes: sent, total: body.length };
      return new FiveleafError('unreachable', `The upload to ${host} ${describeStall(stall, progress)}.`);
    };
    return withHeadway({ rules, stalled, signal }, ({ signal, moved }) => {
      const noteSent = (share: number): void => {
        const before = sent;
        sent = Math.round(share * body.length);
        // Bytes that count as sent may still wait in a buffer that cannot be seen, such as a proxy's.
        const unseen = share === 1 || !SEES_SEND_QUEUE ? Math.min(sent, UNSEEN_BYTES) : 0;
        moved(sent - before, unseen / rules.lowestBytesPerSecond);
        onSent?.(share);
      };
      return this.read(url, { ...request, signal, onSent: noteSent }, (response, host) =>
        answerOf(response, host, maxBytes),
      );
    });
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
export function bodyOf(answer: Omit<WebAnswer, 'headers'> & Partial<WebAnswer>): WebAnswer['bytes'] {
  if (answer.status === 200) return answer.bytes;
  throw new FiveleafError(answer.status === 404 ? 'not-found' : 'unreachable', describeStatus(answer));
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
export async function postOf(form: FormData): Promise<Pick<Upload, 'method' | 'headers' | 'body'>> {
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
