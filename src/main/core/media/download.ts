import { FiveleafError } from '#shared/model/errors';
import { download, type DownloadOptions, type Send } from '#common/http/download';
import type { AddressGuard } from '#common/http/guarded-request';
import { describeStatus } from '#common/http/faults';
import { isPublicAddress } from '#common/http/public-address';
import { readResponse } from '#common/http/response';

export interface LinkOptions extends DownloadOptions {
  /** By default, only addresses on the public internet are allowed. */
  isAllowedAddress?: AddressGuard;
  proxy?: string;
}

/** Fetches a link from a stranger's post. */
export async function downloadFile(url: string, options: LinkOptions): Promise<Uint8Array> {
  const { isAllowedAddress = isPublicAddress, proxy } = options;
  const target = URL.parse(url);
  if (!target) throw new FiveleafError('bad-input', 'The link is not a valid address.');
  const send: Send = (request, read) => readResponse(target, () => isAllowedAddress, { ...request, proxy }, read);
  const { host, status, headers, bytes } = await download(url, send, options);
  if (status === 404 || status === 410) {
    throw new FiveleafError('not-found', `${host} does not have this file (HTTP ${status}).`);
  }
  if (status !== 200) throw new FiveleafError('unreachable', describeStatus({ host, status, headers }));
  return bytes;
}
