import { hash } from 'node:crypto';
import { FiveleafError } from '#shared/model/errors';
import { LIMITS } from '#shared/model/limits';
import { isFile } from '#shared/model/post';
import type { StagedFile } from '../../media/media-files';
import { differsFromPost, stagePosted, stageThumbnail, worthOf } from '../../media/posted-file';
import type { PostedFile } from '../../store/media-file';
import { mediaIdOf } from '../../store/media-index';
import type { ManifestFile } from '../manifest';
import type { LibraryParts } from '../parts';
import { isClosedToUnsigned } from './unsigned-files';
import { verifierOf, type VerifiedThread } from './verify-thread';

/** Reads a file by its path in the manifest. */
export type ReadPart = (name: string, maxBytes: number) => Promise<Buffer | undefined>;

/** The media of an import: checked, and waiting beside the media folder until all the rest has been checked too. */
export class IncomingFiles {
  /** The staged files, by media id. */
  readonly staged = new Map<string, StagedFile>();
  readonly rejected: string[] = [];
  readonly #parts: LibraryParts;

  constructor(parts: LibraryParts) {
    this.#parts = parts;
  }

  /** Takes the files that verified posts link to, and that are not stored already. */
  async take(
    { ref, thread, replies, isSigned }: VerifiedThread,
    listed: readonly ManifestFile[],
    read: ReadPart,
  ): Promise<void> {
    const { store, files, sites } = this.#parts;
    const attached = [thread.op, ...replies].flatMap((post) => post.files);
    const links = new Map(attached.filter(isFile).map((file) => [file.url, file]));
    for (const entry of listed) {
      const id = mediaIdOf(entry.url);
      const posted = links.get(entry.url);
      links.delete(entry.url);
      if (!posted || this.staged.has(id) || store.media.isBlocked(id)) continue;
      const held = files.findAny(id);
      const stored = entry.original && held?.thumbnailOnly ? undefined : held;
      if (stored && !stored.unproven) continue;
      if (!isSigned && isClosedToUnsigned(this.#parts, entry.url)) {
        if (!stored)
          this.rejected.push(
            `The file for ${entry.url.slice(0, 200)} is left out. An unsigned copy cannot supply a 5chan post’s file.`,
          );
        continue;
      }
      const staged = await this.#stage(entry, posted, read);
      if (!staged) continue;
      this.staged.set(id, staged);
      const original = entry.original && staged.moves[0]?.from;
      const isNamed = original ? await verifierOf(sites, ref).namesFile(entry.url, original) : null;
      if (isNamed === false)
        this.rejected.push(
          `The file ${entry.original?.path} is left out. It is not the one that its post’s link names.`,
        );
      if (isNamed === null) staged.file.unproven = true;
      if (isNamed === false || worthOf(staged.file) <= worthOf(held)) {
        this.staged.delete(id);
        files.discard(staged);
      }
    }
  }

  discard(): void {
    for (const staged of this.staged.values()) this.#parts.files.discard(staged);
  }

  /** Stages one file. Its thumbnail is made anew, so that it cannot show something other than the file. */
  async #stage(entry: ManifestFile, posted: PostedFile, read: ReadPart): Promise<StagedFile | undefined> {
    const { original, thumbnail } = entry;
    const part = original ?? thumbnail;
    if (!part || this.#parts.store.media.isBlocked(part.sha256)) return undefined;
    const bytes = await read(part.path, LIMITS.fileBytes);
    try {
      if (!bytes) throw new FiveleafError('not-found', 'It is not in the export.');
      if (hash('sha256', bytes) !== part.sha256) throw new FiveleafError('refused', 'It has been altered.');
      if (!original) return await stageThumbnail(this.#parts.files, bytes, entry);
      const staged = await stagePosted(this.#parts.files, bytes, posted);
      if (differsFromPost(bytes, posted)) staged.file.differs = 'import';
      return staged;
    } catch (error) {
      // Any other error is the disk's fault, and ends the import.
      if (!(error instanceof FiveleafError)) throw error;
      this.rejected.push(`The file ${part.path} is left out. ${error.message}`);
      return undefined;
    }
  }
}
