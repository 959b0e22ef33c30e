import { parseFileLink } from '#shared/links/file-link';
import { FiveleafError } from '#shared/model/errors';
import { LIMITS } from '#shared/model/limits';
import type { NetworkSettings } from '#shared/model/network';
import { withDeadline } from '#common/async/deadlines';
import type { AddressGuard } from '#common/http/guarded-request';
import type { FileRequest, Site } from '../sites/site';
import { downloadFile } from './download';

export interface FetcherParts {
  route(): Pick<NetworkSettings, 'network' | 'proxy'>;
  /** Reads `<cid>/<name>` from peers. */
  readFromPeers(path: string): Promise<Uint8Array>;
  /** By default, only addresses on the public internet are allowed. */
  isAllowedAddress?: AddressGuard;
}

export interface WantedFile extends FileRequest {
  id: string;
  url: string;
  /** The web site whose own file this is. */
  site: Site | undefined;
  /** The size that the file's post states. */
  statedBytes: number | undefined;
}

/** Gets the bytes of a post's file from its site, from peers or from the web. */
export class FileFetcher {
  readonly #parts: FetcherParts;

  constructor(parts: FetcherParts) {
    this.#parts = parts;
  }

  async fetch({ url, site, small, unhurried }: WantedFile): Promise<{ bytes: Uint8Array; isThumbnail: boolean }> {
    return (
      (await site?.fetchFile?.(url, { small, unhurried })) ?? { bytes: await this.fetchLink(url), isThumbnail: false }
    );
  }

  fetchLink(url: string): Promise<Uint8Array> {
    const ipfs = parseFileLink(url)?.ipfs;
    if (ipfs) return this.#parts.readFromPeers(ipfs.path);
    const host = new URL(url).hostname;
    const { network, proxy } = this.#parts.route();
    if (network === 'local') {
      throw new FiveleafError('refused', `This file is on ${host}, and in local mode Fiveleaf contacts no web sites.`);
    }
    return withDeadline(
      LIMITS.fileFetchSeconds,
      () =>
        new FiveleafError('unreachable', `${host} did not send the file within ${LIMITS.fileFetchSeconds} seconds.`),
      (signal) =>
        downloadFile(url, {
          maxBytes: LIMITS.fileBytes,
          signal,
          proxy,
          isAllowedAddress: this.#parts.isAllowedAddress,
        }),
    );
  }
}
