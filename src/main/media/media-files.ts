import { hash, randomUUID } from 'node:crypto';
import { existsSync, rmSync } from 'node:fs';
import { mkdir, rename, rm, writeFile } from 'node:fs/promises';
import path from 'node:path';
import type { MediaFile, MediaIndex } from '../store/media-index';
import type { MediaFacts } from './formats/identify';
import { makeThumbnail } from './formats/thumbnail';

async function writeWhole(file: string, bytes: Uint8Array): Promise<void> {
  const temporary = `${file}.${randomUUID()}.tmp`;
  try {
    await mkdir(path.dirname(file), { recursive: true });
    await writeFile(temporary, bytes, { flush: true });
    await rename(temporary, file);
  } finally {
    await rm(temporary, { force: true });
  }
}

/** The media folder: each file once, named by its SHA-256, with a thumbnail beside each picture. */
export class MediaFiles {
  readonly #folder: string;
  readonly #index: MediaIndex;

  constructor(folder: string, index: MediaIndex) {
    this.#folder = folder;
    this.#index = index;
  }

  /** The file stored under the id, unless it has gone from the disk. */
  find(id: string): MediaFile | undefined {
    const file = this.#index.file(id);
    if (!file || !existsSync(this.pathOf(file))) return undefined;
    return file.kind !== 'image' || existsSync(this.thumbnailPathOf(file)) ? file : undefined;
  }

  pathOf(file: Pick<MediaFile, 'hash' | 'extension'>): string {
    return path.join(this.#folder, file.hash.slice(0, 2), `${file.hash}.${file.extension}`);
  }

  thumbnailPathOf(file: Pick<MediaFile, 'hash'>): string {
    return path.join(this.#folder, file.hash.slice(0, 2), `${file.hash}.thumbnail.webp`);
  }

  /** Deletes the files of posts that have been deleted, removed or purged. */
  removeUnneeded(): void {
    for (const file of this.#index.takeUnneeded()) {
      for (const each of [this.pathOf(file), this.thumbnailPathOf(file)]) rmSync(each, { force: true });
    }
  }

  /** Making the thumbnail comes first: it shows that a picture can be decoded. */
  async add(id: string, bytes: Uint8Array, facts: MediaFacts): Promise<MediaFile> {
    const file: MediaFile = { ...facts, hash: hash('sha256', bytes), bytes: bytes.length };
    if (file.kind === 'image') await writeWhole(this.thumbnailPathOf(file), await makeThumbnail(bytes));
    await writeWhole(this.pathOf(file), bytes);
    this.#index.add(id, file);
    return file;
  }
}
