import { parseFileLink } from '#shared/links/file-link';
import { FiveleafError } from '#shared/model/errors';
import { LIMITS } from '#shared/model/limits';
import type { Network } from '#shared/model/node';
import { withDeadline } from '../process/deadlines';
import type { MediaFile, MediaIndex } from '../store/media-index';
import { downloadFile } from './download/download';
import { FetchQueue } from './fetch-queue';
import { identifyMedia } from './formats/identify';
import type { MediaFiles } from './media-files';

export interface LoaderParts {
  files: MediaFiles;
  index: MediaIndex;
  network: Network;
  /** Reads `<cid>/<name>` from peers. */
  readFromPeers(path: string): Promise<Uint8Array>;
}

/** Gets the files that posts link to into the media folder. */
export class MediaLoader {
  readonly #parts: LoaderParts;
  readonly #underway = new Map<string, Promise<MediaFile>>();
  readonly #queue = new FetchQueue();

  constructor(parts: LoaderParts) {
    this.#parts = parts;
  }

  async load(id: string): Promise<MediaFile> {
    const known = this.#parts.files.find(id) ?? this.#underway.get(id);
    if (known) return known;
    const loading = this.#queue.run(() => this.#fetchAndStore(id)).finally(() => this.#underway.delete(id));
    this.#underway.set(id, loading);
    return loading;
  }

  async #fetchAndStore(id: string): Promise<MediaFile> {
    const url = this.#parts.index.url(id);
    if (url === undefined) throw new FiveleafError('not-found', 'No stored post links to this file.');
    const bytes = await this.#fetch(url);
    return this.#parts.files.add(id, bytes, await identifyMedia(bytes));
  }

  #fetch(url: string): Promise<Uint8Array> {
    const ipfs = parseFileLink(url)?.ipfs;
    if (ipfs) return this.#parts.readFromPeers(ipfs.path);
    const host = new URL(url).hostname;
    if (this.#parts.network === 'local') {
      throw new FiveleafError('refused', `This file is on ${host}, and in local mode Fiveleaf contacts no web sites.`);
    }
    return withDeadline(
      LIMITS.fileFetchSeconds,
      () =>
        new FiveleafError('unreachable', `${host} did not send the file within ${LIMITS.fileFetchSeconds} seconds.`),
      (signal) => downloadFile(url, { maxBytes: LIMITS.fileBytes, signal }),
    );
  }
}
