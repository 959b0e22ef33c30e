import { parseFileLink } from '#shared/links/file-link';
import { FiveleafError } from '#shared/model/errors';
import { LIMITS } from '#shared/model/limits';
import type { NetworkSettings } from '#shared/model/network';
import type { Progress } from '#shared/model/progress';
import { withProgress } from '#common/async/progress';
import type { AddressGuard } from '#common/http/guarded-request';
import { Parts } from '#common/http/parts';
import type { FileRequest, Site } from '../sites/site';
import { CutFinder } from './cut-short';
import { downloadFile, type LinkOptions } from './download';
import { OpenTransfers } from './open-transfers';

const TIDY_EVERY_MS = 3_600_000;

export interface FetcherParts {
  route(): Pick<NetworkSettings, 'network' | 'proxy'>;
  /** Reads `<cid>/<name>` from peers. */
  readFromPeers(path: string, onProgress?: (progress: Progress) => void): Promise<Uint8Array>;
  /** By default, only addresses on the public internet are allowed. */
  isAllowedAddress?: AddressGuard;
  /** Where unfinished downloads are kept. Without it they are kept in memory. */
  partsFolder?: string;
  /** Told now and then how far a slow file has got, and with no `progress` when its transfer has ended. */
  onProgress?(id: string, progress: Progress | undefined): void;
}

export interface WantedFile extends Pick<FileRequest, 'small' | 'unhurried' | 'isAwaited' | 'thumbnailUrl'> {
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
  readonly #unfinished: Parts;
  readonly #cuts = new CutFinder();
  readonly #fromWeb = new OpenTransfers();
  readonly #fromPeers = new OpenTransfers();
  /** Links that nobody here has asked to see have their own places, so that a flood does not hold up the user's. */
  readonly #unasked = new OpenTransfers();

  constructor(parts: FetcherParts) {
    this.#parts = parts;
    this.#unfinished = new Parts(parts.partsFolder);
    void this.#unfinished.tidy();
    setInterval(() => void this.#unfinished.tidy(), TIDY_EVERY_MS).unref();
  }

  fetch(wanted: WantedFile): Promise<{ bytes: Uint8Array; isThumbnail: boolean }> {
    const { id, url, site, small, unhurried, isAwaited, thumbnailUrl, statedBytes = 0 } = wanted;
    return withProgress(
      (progress) => this.#parts.onProgress?.(id, progress),
      async (report) => {
        const download: FileRequest['download'] = {
          parts: this.#unfinished,
          onProgress: ({ bytes, total }) =>
            report({ bytes, total: total ?? (statedBytes > bytes ? statedBytes : undefined) }),
          cutShort: async (bytes, isFramed) =>
            (await this.#cuts.isCutShort(bytes, statedBytes, isFramed)) ? statedBytes : undefined,
        };
        if (site?.fetchFile) return site.fetchFile(url, { small, unhurried, isAwaited, thumbnailUrl, download });
        const open = parseFileLink(url)?.ipfs ? this.#fromPeers : this.#fromWeb;
        return { bytes: await this.#fetchLink(url, open, download), isThumbnail: false };
      },
    );
  }

  /** Fetches a link for a check, and keeps none of it on disk. The signal ends a download from the web. */
  fetchLink(url: string, signal?: AbortSignal): Promise<Uint8Array> {
    return this.#fetchLink(url, this.#unasked, { signal });
  }

  async #fetchLink(url: string, open: OpenTransfers, options: Partial<LinkOptions>): Promise<Uint8Array> {
    const { onProgress, signal } = options;
    const ipfs = parseFileLink(url)?.ipfs;
    if (ipfs) return open.run(undefined, () => this.#parts.readFromPeers(ipfs.path, onProgress));
    const host = new URL(url).hostname;
    return open.run(host, (ousted, onMoving) => {
      const { network, proxy } = this.#parts.route();
      if (network === 'local') {
        throw new FiveleafError(
          'refused',
          `This file is on ${host}, and in local mode Fiveleaf contacts no web sites.`,
        );
      }
      return downloadFile(url, {
        ...options,
        maxBytes: LIMITS.fileBytes,
        signal: signal ? AbortSignal.any([signal, ousted]) : ousted,
        proxy,
        isAllowedAddress: this.#parts.isAllowedAddress,
        onProgress(progress) {
          onMoving();
          onProgress?.(progress);
        },
      });
    });
  }
}
