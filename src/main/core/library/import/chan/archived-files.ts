import { hash } from 'node:crypto';
import path from 'node:path';
import { FiveleafError } from '#shared/model/errors';
import { LIMITS } from '#shared/model/limits';
import type { MediaLevel } from '#shared/model/saved';
import type { StagedFile } from '../../../media/media-files';
import { differsFromPost, stagePosted, stageThumbnail, worthOf } from '../../../media/posted-file';
import type { FileRecord } from '#common/records';
import type { RawFile, RawPost } from '../../../sites/web/answers';
import { rawFilesOf, siteFileRecord } from '../../../sites/web/file-records';
import { KINDS } from '../../../sites/web/kinds';
import type { PostOrigin } from '../../../sites/web/site-config';
import { mediaIdOf } from '../../../store/media-index';
import type { LibraryParts } from '../../parts';
import type { ReadPart } from '../stage-files';
import { isClosedToUnsigned } from '../unsigned-files';
import { mirroredPaths } from './mirror';

/** The `tim` values that are safe in a path. Any other could name another folder. */
const PLAIN_NAME = /^[\w-]{1,100}$/;

/** The folder of a thread's JSON, and in a mirror that of its board. */
interface Folders {
  json: string;
  board: string | undefined;
}

/** One thread's files in an import: checked against its posts, and waiting to be stored with them. */
export class ArchivedFiles {
  /** The staged files, by media id. */
  readonly staged = new Map<string, StagedFile>();
  readonly rejected: string[] = [];
  level: MediaLevel = 'none';
  /** The media ids of the files whose original is neither here nor stored, and of those whose original is here. */
  readonly absent: string[] = [];
  readonly present: string[] = [];
  readonly #parts: LibraryParts;
  readonly #read: ReadPart;
  readonly #folders: Folders;
  readonly #origin: PostOrigin;

  constructor(parts: LibraryParts, read: ReadPart, folders: Folders, origin: PostOrigin) {
    this.#parts = parts;
    this.#read = read;
    this.#folders = folders;
    this.#origin = origin;
  }

  async take(posts: readonly RawPost[]): Promise<void> {
    for (const raw of posts.flatMap(rawFilesOf)) {
      const file = siteFileRecord(this.#origin, raw);
      if (file && !file.deleted) await this.#take(raw, file);
    }
  }

  discard(): void {
    for (const staged of this.staged.values()) this.#parts.files.discard(staged);
  }

  async #take({ tim = '', ext = '' }: RawFile, file: FileRecord): Promise<void> {
    const { store, files } = this.#parts;
    const id = mediaIdOf(file.url);
    if (this.staged.has(id) || store.media.isBlocked(id)) return;
    const { json, board } = this.#folders;
    const isOpen = !isClosedToUnsigned(this.#parts, file.url);
    const places = (beside: string[], urls: string[]): string[] => [
      ...(PLAIN_NAME.test(tim) && /^[.\w]*$/.test(ext) ? beside.map((name) => path.posix.join(json, name)) : []),
      ...(board === undefined ? [] : urls.flatMap((url) => mirroredPaths(this.#origin, board, url))),
    ];
    const names = isOpen ? places([`images/${tim}${ext}`, `img/${tim}${ext}`], [file.url]) : [];
    const stored = files.findAny(id);
    const faults = this.rejected.length;
    const hasOriginal = await this.#first(names, (bytes) => this.#original(id, bytes, file));
    if (hasOriginal) {
      this.level = 'full';
      this.present.push(id);
    } else if (this.rejected.length === faults && (!stored || stored.thumbnailOnly)) this.absent.push(id);
    if (hasOriginal || !isOpen || file.download) return;
    const thumbnails = file.thumbnailUrl
      ? [file.thumbnailUrl]
      : KINDS[this.#origin.config.kind].thumbnailUrls(file.url);
    const small = places([`thumbs/${tim}s.jpg`, `thumb/${tim}s.jpg`], thumbnails);
    if ((await this.#first(small, (bytes) => this.#thumbnail(id, bytes, file))) && this.level === 'none')
      this.level = 'thumbnails';
  }

  /** Tries the files in order, and returns whether one was there and could be used. */
  async #first(names: readonly string[], accept: (bytes: Buffer) => Promise<void>): Promise<boolean> {
    for (const name of names) {
      try {
        const bytes = await this.#read(name, LIMITS.fileBytes);
        if (!bytes) continue;
        await accept(bytes);
        return true;
      } catch (error) {
        // Any other error is the fault of our own disk, and ends the import.
        if (!(error instanceof FiveleafError)) throw error;
        this.rejected.push(`The file ${name} is left out. ${error.message}`);
      }
    }
    return false;
  }

  async #original(id: string, bytes: Buffer, file: FileRecord): Promise<void> {
    const { files } = this.#parts;
    const stored = files.findAny(id);
    const differs = differsFromPost(bytes, file) ? 'import' : undefined;
    // Staging decodes the file, which is needless if even at best it would not replace the stored copy.
    if (worthOf(stored) >= worthOf({ kind: 'image', unproven: true, differs })) return;
    this.#refuseBlocked(bytes);
    const staged = await stagePosted(files, bytes, file);
    // Even a file that matches is unproven: its stated hashes are unsigned, so they reveal damage but not forgery.
    Object.assign(staged.file, { unproven: true, differs });
    if (worthOf(staged.file) > worthOf(stored)) return void this.staged.set(id, staged);
    files.discard(staged);
    if (stored?.thumbnailOnly)
      throw new FiveleafError('refused', 'It is not as posted and cannot be shown, so the stored thumbnail is kept.');
  }

  async #thumbnail(id: string, bytes: Buffer, file: FileRecord): Promise<void> {
    if (this.#parts.files.findAny(id)) return;
    this.#refuseBlocked(bytes);
    const staged = await stageThumbnail(this.#parts.files, bytes, file);
    this.staged.set(id, { ...staged, file: { ...staged.file, unproven: true } });
  }

  #refuseBlocked(bytes: Buffer): void {
    if (this.#parts.store.media.isBlocked(hash('sha256', bytes)))
      throw new FiveleafError('refused', 'You have blocked it.');
  }
}
