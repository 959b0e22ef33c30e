import { appendFile, mkdir, readFile, rm, truncate, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { z } from 'zod';
import { GrowingBytes } from './growing-bytes';

/** With a file behind it, a part holds no more than this in memory. */
const SPILL_BYTES = 256 * 1024;

const versionSchema = z.object({ validator: z.string().optional(), total: z.number().optional() });

/** What tells one version of a file from another: its ETag or date, and its size. */
export type Version = z.infer<typeof versionSchema>;

/** The bytes of a download so far. Its file, if it has one, is a line of JSON with the version, and then the bytes. */
export class Part {
  version: Version = {};
  readonly #file: string | undefined;
  #onDisk = 0;
  #inMemory = new GrowingBytes();

  constructor(file?: string) {
    this.#file = file;
  }

  /** A file that is missing or damaged gives an empty part. */
  static async load(file: string): Promise<Part> {
    const part = new Part(file);
    try {
      const stored = await readFile(file);
      const lineEnd = stored.indexOf('\n');
      part.version = versionSchema.parse(JSON.parse(stored.toString('utf8', 0, lineEnd)));
      part.#onDisk = stored.length - lineEnd - 1;
    } catch {
      part.version = {};
    }
    return part;
  }

  get size(): number {
    return this.#onDisk + this.#inMemory.length;
  }

  async append(piece: Uint8Array): Promise<void> {
    const before = this.#inMemory.length;
    this.#inMemory.append(piece);
    // On a full disk the download goes on in memory, and writing is tried again only after as much more.
    if (Math.floor(this.#inMemory.length / SPILL_BYTES) > Math.floor(before / SPILL_BYTES)) await this.save();
  }

  /** Moves the bytes to the file, as far as the disk allows. */
  async save(): Promise<void> {
    const [file, bytes] = [this.#file, this.#inMemory.view()];
    if (file === undefined || bytes.length === 0) return;
    const line = `${JSON.stringify(this.version)}\n`;
    try {
      await mkdir(path.dirname(file), { recursive: true, mode: 0o700 });
      if (this.#onDisk === 0) await writeFile(file, line, { mode: 0o600 });
      // A write that failed halfway has left bytes that are still in memory too.
      await truncate(file, Buffer.byteLength(line) + this.#onDisk);
      await appendFile(file, bytes);
    } catch {
      return;
    }
    this.#onDisk += bytes.length;
    this.#inMemory = new GrowingBytes();
  }

  async read(): Promise<Uint8Array<ArrayBuffer>> {
    if (this.#file === undefined || this.#onDisk === 0) return this.#inMemory.view().slice();
    const stored = await readFile(this.#file);
    const start = stored.indexOf('\n') + 1;
    return Buffer.concat([stored.subarray(start, start + this.#onDisk), this.#inMemory.view()]);
  }

  async clear(version: Version = {}): Promise<void> {
    const hadFile = this.#onDisk > 0;
    [this.version, this.#onDisk, this.#inMemory] = [version, 0, new GrowingBytes()];
    if (hadFile && this.#file !== undefined) await rm(this.#file, { force: true });
  }
}
