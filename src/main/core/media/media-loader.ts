import { hash } from 'node:crypto';
import { LRUCache } from 'lru-cache';
import { parseFileLink } from '#shared/links/file-link';
import { FiveleafError } from '#shared/model/errors';
import { LIMITS } from '#shared/model/limits';
import type { NetworkSettings } from '#shared/model/network';
import { withDeadline } from '#common/async/deadlines';
import { Emitter } from '#common/async/emitter';
import type { Site } from '../sites/site';
import { mediaIdOf, type MediaFile, type MediaIndex } from '../store/media-index';
import { downloadFile } from './download';
import type { AddressGuard } from '#common/http/guarded-request';
import { FetchQueue } from './fetch-queue';
import { identifyMedia } from './formats/identify';
import { blockedFile, type MediaFiles } from './media-files';

const MOST_OFFERED = 2_000;

export interface LoaderParts {
  files: MediaFiles;
  index: MediaIndex;
  route(): Pick<NetworkSettings, 'network' | 'proxy'>;
  /** Reads `<cid>/<name>` from peers. */
  readFromPeers(path: string): Promise<Uint8Array>;
  /** The site that has to fetch the file, if the file is a web site's own. */
  siteOf?(id: string): Site | undefined;
  /** By default, only addresses on the public internet are allowed. */
  isAllowedAddress?: AddressGuard;
}

/** `file` needs the original. `preview` and `thumbnail` accept a stored thumbnail; `thumbnail` keeps no original. */
export type MediaNeed = 'file' | 'preview' | 'thumbnail';

/** Gets the files that posts link to into the media folder. */
export class MediaLoader {
  /** Fires when a file has been stored. */
  readonly arrivals = new Emitter<void>();
  readonly #parts: LoaderParts;
  readonly #underway = new Map<string, Promise<MediaFile>>();
  readonly #offered = new LRUCache<string, string>({ max: MOST_OFFERED });
  readonly #queue = new FetchQueue();
  /** A queue of its own, so that a flood's dead links do not hold up the user's pictures. */
  readonly #checks = new FetchQueue();

  constructor(parts: LoaderParts) {
    this.#parts = parts;
  }

  /** Allows loading a link that is in no stored post, and returns its id. Only the latest offers are remembered. */
  offer(url: string): string {
    const id = mediaIdOf(url);
    this.#offered.set(id, url);
    return id;
  }

  async load(id: string, need: MediaNeed = 'file', unhurried = false): Promise<MediaFile> {
    const { files, index } = this.#parts;
    if (index.isBlocked(id)) throw blockedFile();
    const stored = need === 'file' ? files.find(id) : files.findAny(id);
    if (stored) return stored;
    const underway = this.#underway.get(id);
    if (underway) return underway.then(() => this.load(id, need, unhurried));
    const site = this.#parts.siteOf?.(id);
    const work = (): Promise<MediaFile> => this.#fetchAndStore(id, need, site, unhurried);
    // A web site paces its own requests, slowly, so its files skip this queue.
    const loading = (site ? work() : this.#queue.run(work)).finally(() => this.#underway.delete(id));
    this.#underway.set(id, loading);
    return loading;
  }

  /** The SHA-256 of a link's file, which is neither decoded nor stored. A fetch that has begun is not aborted. */
  async hashOf(url: string, signal: AbortSignal): Promise<string> {
    const stored = this.#parts.index.file(mediaIdOf(url));
    if (stored) return stored.hash;
    return this.#checks.run(async () => {
      signal.throwIfAborted();
      return hash('sha256', await this.#fetch(url));
    });
  }

  async #fetchAndStore(id: string, need: MediaNeed, site: Site | undefined, unhurried: boolean): Promise<MediaFile> {
    const url = this.#parts.index.url(id) ?? this.#offered.peek(id);
    if (url === undefined) throw new FiveleafError('not-found', 'No stored post links to this file.');
    const { bytes, isThumbnail } = (await site?.fetchFile?.(url, { small: need !== 'file', unhurried })) ?? {
      bytes: await this.#fetch(url),
      isThumbnail: false,
    };
    const facts = await identifyMedia(bytes);
    const { bytes: size = bytes.length, width, height, md5 } = this.#parts.index.claims(id);
    // A file whose MD5 differs is kept as unverified, since a site's cache may have recompressed it.
    const differs = md5 !== undefined && !isThumbnail && hash('md5', bytes, 'base64') !== md5;
    const known =
      isThumbnail && facts.kind === 'image'
        ? { bytes: size, width, height }
        : differs
          ? { unproven: true as const }
          : {};
    const file = await this.#parts.files.add(id, bytes, facts, isThumbnail || need === 'thumbnail', known);
    // Release a file that no stored post links to: its post awaits approval, and the file must go if that is refused.
    if (this.#parts.index.url(id) === undefined) this.#parts.index.release(id);
    this.arrivals.emit();
    return file;
  }

  #fetch(url: string): Promise<Uint8Array> {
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
