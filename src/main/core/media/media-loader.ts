import { hash } from 'node:crypto';
import { LRUCache } from 'lru-cache';
import { FiveleafError } from '#shared/model/errors';
import { Emitter } from '#common/async/emitter';
import type { Site } from '../sites/site';
import { mediaIdOf, type MediaFile, type MediaIndex } from '../store/media-index';
import { FetchQueue } from './fetch-queue';
import { FileFetcher, type FetcherParts } from './file-fetcher';
import { identifyMedia } from './formats/identify';
import { blockedFile, type MediaFiles } from './media-files';

const MOST_OFFERED = 2_000;

export interface LoaderParts extends FetcherParts {
  files: MediaFiles;
  index: MediaIndex;
  /** The site that has to fetch the file, if the file is a web site's own. */
  siteOf?(id: string): Site | undefined;
}

/** `file` needs the original. `preview` and `thumbnail` accept a stored thumbnail; `thumbnail` keeps no original. */
export type MediaNeed = 'file' | 'preview' | 'thumbnail';

/** Gets the files that posts link to into the media folder. */
export class MediaLoader {
  /** Fires when a file has been stored. */
  readonly arrivals = new Emitter<void>();
  readonly #parts: LoaderParts;
  readonly #fetcher: FileFetcher;
  readonly #underway = new Map<string, Promise<MediaFile>>();
  readonly #offered = new LRUCache<string, string>({ max: MOST_OFFERED });
  readonly #queue = new FetchQueue();
  /** A queue of its own, so that a flood's dead links do not hold up the user's pictures. */
  readonly #checks = new FetchQueue();

  constructor(parts: LoaderParts) {
    this.#parts = parts;
    this.#fetcher = new FileFetcher(parts);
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
      return hash('sha256', await this.#fetcher.fetchLink(url));
    });
  }

  async #fetchAndStore(id: string, need: MediaNeed, site: Site | undefined, unhurried: boolean): Promise<MediaFile> {
    const url = this.#parts.index.url(id) ?? this.#offered.peek(id);
    if (url === undefined) throw new FiveleafError('not-found', 'No stored post links to this file.');
    const { bytes: statedBytes, width, height, md5 } = this.#parts.index.claims(id);
    const wanted = { id, url, site, statedBytes, small: need !== 'file', unhurried };
    const { bytes, isThumbnail } = await this.#fetcher.fetch(wanted);
    const facts = await identifyMedia(bytes);
    const size = statedBytes ?? bytes.length;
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
}
