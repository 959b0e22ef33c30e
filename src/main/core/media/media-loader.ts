import { hash } from 'node:crypto';
import { LRUCache } from 'lru-cache';
import { FiveleafError } from '#shared/model/errors';
import { fileTooLarge, LIMITS } from '#shared/model/limits';
import { Emitter } from '#common/async/emitter';
import type { Site } from '../sites/site';
import type { PostedFile } from '../store/media-file';
import { mediaIdOf, type MediaFile, type MediaIndex } from '../store/media-index';
import { FetchQueue } from './fetch-queue';
import { FileFetcher, type FetcherParts } from './file-fetcher';
import { blockedFile, type MediaFiles } from './media-files';
import { differsFromPost, stagePosted, stageThumbnail, worthOf } from './posted-file';

const MOST_OFFERED = 2_000;

export interface LoaderParts extends FetcherParts {
  files: MediaFiles;
  index: MediaIndex;
  /** The site that has to fetch the file, if the file is a web site's own. */
  siteOf?(id: string): Site | undefined;
}

/** `file` needs the original. `preview` and `thumbnail` accept a stored thumbnail; `thumbnail` keeps no original. */
export type MediaNeed = 'file' | 'preview' | 'thumbnail';

/** Where another site has a post's file. */
export interface FileCopy extends Pick<PostedFile, 'url' | 'thumbnailUrl'> {
  site: Site;
}

/** Gets the files that posts link to into the media folder. */
export class MediaLoader {
  /** Fires with a file's id when it has been stored. */
  readonly arrivals = new Emitter<string>();
  readonly #parts: LoaderParts;
  readonly #fetcher: FileFetcher;
  readonly #underway = new Map<string, Promise<MediaFile>>();
  /** The loads underway for which the user has come to wait. */
  readonly #awaited = new Set<string>();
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
    const stored = files.findAny(id);
    // A download has no thumbnail of its own, though a picture with the same bytes may have left one.
    if (stored && !(stored.thumbnailOnly && (need === 'file' || index.posted(id)?.download))) return stored;
    const underway = this.#underway.get(id);
    if (underway && !unhurried) this.#awaited.add(id);
    if (underway) return underway.then(() => this.load(id, need, unhurried));
    return this.#start(id, need, unhurried);
  }

  /** Fetches a stored file again, in the hope of a copy that is as its post states. Gives the better of the two. */
  refetch(id: string, unhurried = false): Promise<MediaFile> {
    return this.#underway.get(id) ?? this.#start(id, 'file', unhurried);
  }

  /** Fetches a post's file from another site, such as an archive. It is checked against its post like any other. */
  async loadCopy(id: string, need: MediaNeed, from: FileCopy): Promise<MediaFile> {
    for (let underway; (underway = this.#underway.get(id));) {
      const loaded = await underway.catch(() => undefined);
      if (loaded && (need !== 'file' || !loaded.thumbnailOnly)) return loaded;
    }
    return this.#start(id, need, true, from);
  }

  #start(id: string, need: MediaNeed, unhurried: boolean, from?: FileCopy): Promise<MediaFile> {
    const site = from?.site ?? this.#parts.siteOf?.(id);
    const work = (): Promise<MediaFile> => this.#fetchAndStore(id, need, site, unhurried, from);
    // A web site paces its own requests, slowly, so its files skip this queue.
    const loading = (site ? work() : this.#queue.run(work)).finally(() => {
      this.#underway.delete(id);
      this.#awaited.delete(id);
    });
    this.#underway.set(id, loading);
    return loading;
  }

  /** The SHA-256 of a link's file, which is neither decoded nor stored. */
  async hashOf(url: string, signal: AbortSignal): Promise<string> {
    const stored = this.#parts.index.file(mediaIdOf(url));
    if (stored) return stored.hash;
    return this.#checks.run(async () => {
      signal.throwIfAborted();
      return hash('sha256', await this.#fetcher.fetchLink(url, signal));
    });
  }

  #posted(id: string): PostedFile {
    const url = this.#offered.peek(id);
    const posted = this.#parts.index.posted(id) ?? (url === undefined ? undefined : { url, name: '' });
    if (!posted) throw new FiveleafError('not-found', 'No stored post links to this file.');
    return posted;
  }

  async #fetchAndStore(
    id: string,
    need: MediaNeed,
    site: Site | undefined,
    unhurried: boolean,
    from?: FileCopy,
  ): Promise<MediaFile> {
    const { files, index } = this.#parts;
    const posted = this.#posted(id);
    const { url, thumbnailUrl } = from ?? posted;
    const statedBytes = posted.bytes;
    const small = need !== 'file' && !posted.download;
    if (!small && statedBytes !== undefined && statedBytes > LIMITS.fileBytes) throw fileTooLarge(statedBytes);
    const { bytes, isThumbnail } = await this.#fetcher.fetch({
      id,
      url,
      thumbnailUrl,
      site,
      statedBytes,
      small,
      unhurried,
      isAwaited: () => this.#awaited.has(id),
    });
    const staged = isThumbnail
      ? await stageThumbnail(files, bytes, posted)
      : await stagePosted(files, bytes, posted, need === 'thumbnail');
    // A file that differs is kept, since a site's cache may have recompressed it.
    if (!isThumbnail && differsFromPost(bytes, posted)) Object.assign(staged.file, { unproven: true, differs: 'site' });
    const stored = files.findAny(id);
    if (stored && !stored.thumbnailOnly && worthOf(stored) >= worthOf(staged.file)) {
      files.discard(staged);
      index.noteSiteDiffers(id);
      return index.file(id) ?? stored;
    }
    const file = files.keep(id, staged);
    files.dropReplaced(stored);
    // Release a file that no stored post links to: its post awaits approval, and the file must go if that is refused.
    if (!index.posted(id)) index.release(id);
    this.arrivals.emit(id);
    return file;
  }
}
