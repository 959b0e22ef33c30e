import { hash } from 'node:crypto';
import path from 'node:path';
import { FiveleafError } from '#shared/model/errors';
import { LIMITS } from '#shared/model/limits';
import type { MediaLevel } from '#shared/model/saved';
import { identifyMedia } from '../../../media/formats/identify';
import type { StagedFile } from '../../../media/media-files';
import type { FileRecord } from '#common/records';
import type { RawFile, RawPost } from '../../../sites/web/answers';
import { rawFilesOf, sitePostRecord, type PostOrigin } from '../../../sites/web/records';
import { mediaIdOf } from '../../../store/media-index';
import type { LibraryParts } from '../../parts';
import type { ReadPart } from '../stage-files';
import { isClosedToUnsigned } from '../unsigned-files';

/** The `tim` values that are safe in a path. Any other could name another folder. */
const PLAIN_NAME = /^[\w-]{1,100}$/;

function checkClaims(bytes: Buffer, { bytes: size, md5 }: FileRecord): void {
  const refuse = (cause: string): never => {
    throw new FiveleafError('refused', cause);
  };
  if (/^\s*</.test(bytes.toString('latin1', 0, 100))) refuse('It is a web page, probably an error page.');
  if (size !== undefined && bytes.length !== size) refuse(`It has ${bytes.length} bytes, and its post says ${size}.`);
  if (md5 !== undefined && !hash('md5', bytes, 'buffer').equals(Buffer.from(md5, 'base64')))
    refuse('Its MD5 is not the one that its post gives.');
}

/** The files beside one thread's JSON: checked against its posts, and waiting to be stored with them. */
export class ArchivedFiles {
  /** The staged files, by media id. */
  readonly staged = new Map<string, StagedFile>();
  readonly rejected: string[] = [];
  level: MediaLevel = 'none';
  /** How many of the posts' files have no original in the import. */
  absent = 0;
  readonly #parts: LibraryParts;
  readonly #read: ReadPart;
  readonly #folder: string;

  constructor(parts: LibraryParts, read: ReadPart, folder: string) {
    this.#parts = parts;
    this.#read = read;
    this.#folder = folder;
  }

  async take(origin: PostOrigin, posts: readonly RawPost[]): Promise<void> {
    for (const raw of posts.flatMap(rawFilesOf)) {
      if (!raw.tim) continue;
      const { tim, ext, fsize, md5, w, h, filedeleted } = raw;
      const [file] = sitePostRecord(origin, { no: 1, time: 0, tim, ext, fsize, md5, w, h, filedeleted }).files;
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
    const isOpen = PLAIN_NAME.test(tim) && !isClosedToUnsigned(this.#parts, file.url);
    const names = isOpen && file.kind !== 'link' ? [`images/${tim}${ext}`, `img/${tim}${ext}`] : [];
    const faults = this.rejected.length;
    if (await this.#first(names, (bytes) => this.#original(id, bytes, file))) {
      this.level = 'full';
      return;
    }
    if (this.rejected.length === faults && !files.find(id)) this.absent++;
    const small = names.length > 0 ? [`thumbs/${tim}s.jpg`, `thumb/${tim}s.jpg`] : [];
    if ((await this.#first(small, (bytes) => this.#thumbnail(id, bytes, file))) && this.level === 'none')
      this.level = 'thumbnails';
  }

  /** Tries the files in order, and returns whether one was there and could be used. */
  async #first(names: readonly string[], accept: (bytes: Buffer) => Promise<void>): Promise<boolean> {
    for (const name of names.map((each) => path.posix.join(this.#folder, each))) {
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
    checkClaims(bytes, file);
    if (!this.#parts.files.find(id)) await this.#stage(id, bytes);
  }

  async #thumbnail(
    id: string,
    bytes: Buffer,
    { bytes: size = bytes.length, width, height }: FileRecord,
  ): Promise<void> {
    if (!this.#parts.files.findAny(id)) await this.#stage(id, bytes, { bytes: size, width, height });
  }

  /** Stages a file as unproven: its stated hashes are unsigned, so they can reveal damage but not forgery. */
  async #stage(
    id: string,
    bytes: Buffer,
    standsFor?: Pick<StagedFile['file'], 'bytes' | 'width' | 'height'>,
  ): Promise<void> {
    const { store, files } = this.#parts;
    if (store.media.isBlocked(hash('sha256', bytes))) throw new FiveleafError('refused', 'You have blocked it.');
    const facts = await identifyMedia(bytes);
    if (standsFor && facts.kind !== 'image') throw new FiveleafError('refused', 'It is no picture.');
    const staged = await files.stage(bytes, facts, standsFor !== undefined);
    this.staged.set(id, { ...staged, file: { ...staged.file, ...standsFor, unproven: true } });
  }
}
