import { hash, randomUUID } from 'node:crypto';
import { existsSync, mkdirSync, renameSync, rmSync } from 'node:fs';
import { mkdir, readdir, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { FiveleafError } from '#shared/model/errors';
import type { PictureCalls } from '#common/decoder-protocol';
import { isShown, type ShownFile } from '../store/media-file';
import type { DroppedFile, FileName, MediaFile, MediaIndex } from '../store/media-index';
import type { MediaFacts } from './formats/identify';
import { makeThumbnail } from './formats/thumbnail';

/** A file that is whole on the disk, and not yet in its place. */
export interface StagedFile {
  file: MediaFile;
  moves: { from: string; to: string }[];
}

/** What is known of a file before it is stored. */
export type FileFacts = Pick<MediaFile, 'kind' | 'mime' | 'extension' | 'width' | 'height' | 'whyNotShown'>;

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

  /** The picture, video or sound stored under the id, unless it has gone from the disk. */
  find(id: string): ShownFile | undefined {
    const file = this.findAny(id);
    return file && isShown(file) && !file.thumbnailOnly ? file : undefined;
  }

  /** As `find`, but a picture's thumbnail or an opaque file will do. */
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

  /** Deletes a copy that a better one has replaced, unless another link still leads to it. */
  dropReplaced(file: MediaFile | undefined): void {
    if (file && this.#index.idsOf(file.hash).length === 0) this.drop(this.#index.forget(file.hash, false));
  }

  /** Deletes the files that a crash has left with no entry in the index. */
  async removeStrays(): Promise<void> {
    for (const name of existsSync(this.#folder) ? await readdir(this.#folder, { recursive: true }) : []) {
      const [, stem, ending] = /^[\da-f]{2}[\\/]([\da-f]{64})\.(.+)$/.exec(name) ?? [];
      if (!stem) continue;
      const file = this.#index.byHash(stem);
      if (!file || (ending !== 'thumbnail.webp' && (file.thumbnailOnly || ending !== file.extension)))
        rmSync(path.join(this.#folder, name), { force: true });
    }
  }

  /** Stores a picture, a video or a sound. */
  async add(id: string, bytes: Uint8Array, facts: MediaFacts, thumbnailOnly = false): Promise<ShownFile> {
    return { ...this.keep(id, await this.stage(bytes, facts, thumbnailOnly)), kind: facts.kind };
  }

  /** Stores a staged file unless it is blocked, and then discards what was staged. */
  keep(id: string, staged: StagedFile): MediaFile {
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
  async stage(bytes: Uint8Array, facts: FileFacts, thumbnailOnly: boolean): Promise<StagedFile> {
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
    const renamed = this.#matchTwins(staged);
    try {
      for (const { from, to } of staged.flatMap(({ moves }) => moves)) {
        mkdirSync(path.dirname(to), { recursive: true });
        if (!existsSync(to)) added.push(to);
        renameSync(from, to);
      }
      const result = record();
      for (const { from, to } of renamed) if (existsSync(from)) renameSync(from, to);
      return result;
    } catch (error) {
      for (const file of added) rmSync(file, { force: true });
      throw error;
    }
  }

  /**
   * The same bytes can come as a download and as media, and are stored once, as media. This makes each opaque file
   * follow its shown twin, and returns the renames that the stored ones need.
   */
  #matchTwins(staged: readonly StagedFile[]): StagedFile['moves'] {
    const shown = new Map(staged.flatMap(({ file }) => (isShown(file) ? [[file.hash, file]] : [])));
    return staged.flatMap((each) => {
      const { file, moves } = each;
      const stored = this.#index.byHash(file.hash);
      if (isShown(file)) return stored && !isShown(stored) ? { from: this.pathOf(stored), to: this.pathOf(file) } : [];
      const twin = shown.get(file.hash) ?? stored;
      if (!twin || !isShown(twin)) return [];
      each.file = { ...twin, thumbnailOnly: undefined, unproven: file.unproven, differs: file.differs };
      for (const move of moves) move.to = this.pathOf(twin);
      return [];
    });
  }

  discard({ moves }: StagedFile): void {
    for (const { from } of moves) rmSync(from, { force: true });
  }
}
