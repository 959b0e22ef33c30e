import type { IncomingMessage } from 'node:http';
import { FiveleafError } from '#shared/model/errors';
import type { AddressGuard } from '#common/http/guarded-request';
import { isPublicAddress } from '#common/http/public-address';
import { readBody, readResponse } from '#common/http/response';

export interface DownloadOptions {
  maxBytes: number;
  /** The download has no timeout of its own, so this signal should carry one. */
  signal: AbortSignal;
  /** By default, only addresses on the public internet are allowed. */
  isAllowedAddress?: AddressGuard;
  proxy?: string;
}

/** Fetches a link from a stranger's post. Every failure, cancellation included, is a `FiveleafError`. */
export async function downloadFile(url: string, options: DownloadOptions): Promise<Uint8Array> {
  const { maxBytes, isAllowedAddress = isPublicAddress, ...request } = options;
  const target = URL.parse(url);
  if (!target) throw new FiveleafError('bad-input', 'The link is not a valid address.');
  return readResponse(
    target,
    () => isAllowedAddress,
    request,
    (response, host) => readFile(response, host, maxBytes),
  );
}

function readFile(response: IncomingMessage, host: string, maxBytes: number): Promise<Uint8Array> {
  const { statusCode } = response;
  if (statusCode === 404 || statusCode === 410) {
    throw new FiveleafError('not-found', `${host} does not have this file (HTTP ${statusCode}).`);
  }
  if (statusCode !== 200) throw new FiveleafError('unreachable', `${host} answered with HTTP ${statusCode}.`);
  return readBody(response, host, maxBytes);
}
