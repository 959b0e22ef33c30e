import { hash, randomUUID } from 'node:crypto';
import { existsSync, mkdirSync, renameSync, rmSync } from 'node:fs';
import { mkdir, readdir, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { FiveleafError } from '#shared/model/errors';
import type { PictureCalls } from '#common/decoder-protocol';
import type { DroppedFile, FileName, MediaFile, MediaIndex } from '../store/media-index';
import type { MediaFacts } from './formats/identify';
import { makeThumbnail } from './formats/thumbnail';

/** A file that is whole on the disk, and not yet in its place. */
export interface StagedFile {
  file: MediaFile;
  moves: { from: string; to: string }[];
}

export function blockedFile(): FiveleafError {
  return new FiveleafError('refused', 'You have blocked this file.');
}

/** The media folder: each file once, named by its SHA-256, with a thumbnail beside each picture. */
export class MediaFiles {
  readonly decoder: PictureCalls;
  readonly #folder: string;
  readonly #incoming: string;
  readonly #index: MediaIndex;

  /** Empties `incoming`: the caller has locked the data folder, so anything there was left by a crash. */
  constructor(folder: string, index: MediaIndex, decoder: PictureCalls) {
    this.decoder = decoder;
    this.#folder = folder;
    this.#incoming = path.join(folder, 'incoming');
    this.#index = index;
    rmSync(this.#incoming, { recursive: true, force: true });
  }

  /** The file stored under the id, unless it has gone from the disk. */
  find(id: string): MediaFile | undefined {
    const file = this.findAny(id);
    return file?.thumbnailOnly ? undefined : file;
  }

  /** As `find`, but a picture's thumbnail will do. */
  findAny(id: string): MediaFile | undefined {
    const file = this.#index.file(id);
    if (!file || (file.kind === 'image' && !existsSync(this.thumbnailPathOf(file)))) return undefined;
    if (file.thumbnailOnly || existsSync(this.pathOf(file))) return file;
    return file.kind === 'image' ? { ...file, thumbnailOnly: true } : undefined;
  }

  pathOf(file: FileName): string {
    return path.join(this.#folder, file.hash.slice(0, 2), `${file.hash}.${file.extension}`);
  }

  thumbnailPathOf(file: Pick<MediaFile, 'hash'>): string {
    return path.join(this.#folder, file.hash.slice(0, 2), `${file.hash}.thumbnail.webp`);
  }

  /** A name for a temporary file on this disk. The caller removes it. */
  async scratchPath(): Promise<string> {
    await mkdir(this.#incoming, { recursive: true });
    return path.join(this.#incoming, randomUUID());
  }

  /** Deletes the files of posts that have been deleted, removed or purged. */
  removeUnneeded(): void {
    for (const file of this.#index.takeUnneeded()) this.drop(file);
  }

  /** Deletes from the disk a file that the index has just forgotten. */
  drop(file: DroppedFile | undefined): void {
    if (!file) return;
    rmSync(this.pathOf(file), { force: true });
    if (!file.keepsThumbnail) rmSync(this.thumbnailPathOf(file), { force: true });
  }

  /** Deletes the files that a crash has left with no entry in the index. */
  async removeStrays(): Promise<void> {
    for (const name of existsSync(this.#folder) ? await readdir(this.#folder, { recursive: true }) : []) {
      const [, stem, ending] = /^[\da-f]{2}[\\/]([\da-f]{64})\.(.+)$/.exec(name) ?? [];
      if (!stem) continue;
      const file = this.#index.byHash(stem);
      if (!file || (file.thumbnailOnly && ending === file.extension))
        rmSync(path.join(this.#folder, name), { force: true });
    }
  }

  /** Stores a file. `known` overrides the facts read from the bytes, as when the bytes are only a thumbnail. */
  async add(
    id: string,
    bytes: Uint8Array,
    facts: MediaFacts,
    thumbnailOnly = false,
    known?: Partial<Pick<MediaFile, 'bytes' | 'width' | 'height' | 'unproven'>>,
  ): Promise<MediaFile> {
    const staged = await this.stage(bytes, facts, thumbnailOnly);
    Object.assign(staged.file, known);
    try {
      if (this.#index.isBlocked(staged.file.hash)) {
        this.#index.block(id, staged.file.hash);
        throw blockedFile();
      }
      this.commit([staged], () => this.#index.add(id, staged.file));
      return staged.file;
    } finally {
      this.discard(staged);
    }
  }

  /** Writes a file and its thumbnail aside, or throws if it cannot be decoded. The caller must `discard` the result. */
  async stage(bytes: Uint8Array, facts: MediaFacts, thumbnailOnly: boolean): Promise<StagedFile> {
    const thumbnail = facts.kind === 'image' ? await makeThumbnail(this.decoder, bytes) : undefined;
    const file: MediaFile = {
      ...facts,
      hash: hash('sha256', bytes),
      bytes: bytes.length,
      thumbnailHash: thumbnail && hash('sha256', thumbnail),
      thumbnailBytes: thumbnail?.length ?? 0,
      ...(thumbnail && thumbnailOnly && { thumbnailOnly }),
    };
    const staged: StagedFile = { file, moves: [] };
    const write = async (to: string, content: Uint8Array): Promise<void> => {
      const from = await this.scratchPath();
      staged.moves.push({ from, to });
      await writeFile(from, content, { flush: true });
    };
    try {
      if (!file.thumbnailOnly) await write(this.pathOf(file), bytes);
      if (thumbnail) await write(this.thumbnailPathOf(file), thumbnail);
      return staged;
    } catch (error) {
      this.discard(staged);
      throw error;
    }
  }

  /** Moves the files into place and has `record` index them, synchronously, so no clean-up finds them unindexed. */
  commit<T>(staged: readonly StagedFile[], record: () => T): T {
    const added: string[] = [];
    try {
      for (const { from, to } of staged.flatMap(({ moves }) => moves)) {
        mkdirSync(path.dirname(to), { recursive: true });
        if (!existsSync(to)) added.push(to);
        renameSync(from, to);
      }
      return record();
    } catch (error) {
      for (const file of added) rmSync(file, { force: true });
      throw error;
    }
  }

  discard({ moves }: StagedFile): void {
    for (const { from } of moves) rmSync(from, { force: true });
  }
}
