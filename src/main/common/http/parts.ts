import { hash } from 'node:crypto';
import { readdir, rm, stat } from 'node:fs/promises';
import path from 'node:path';
import { LRUCache } from 'lru-cache';
import { LIMITS } from '#shared/model/limits';
import { Part } from './part';

const MOST_PARTS = 1_000;
const MOST_BYTES_IN_MEMORY = 64 * 1024 * 1024;

export type PartLimits = Record<'partialBytes' | 'partialSeconds', number>;

/** Keeps what broken downloads had received, within a size and an age: in a folder, or without one in memory. */
export class Parts {
  readonly #folder: string | undefined;
  readonly #limits: PartLimits;
  readonly #inUse = new Set<string>();
  readonly #inMemory: LRUCache<string, Part>;

  constructor(folder?: string, limits: PartLimits = LIMITS) {
    this.#folder = folder;
    this.#limits = limits;
    this.#inMemory = new LRUCache({
      max: MOST_PARTS,
      maxSize: MOST_BYTES_IN_MEMORY,
      sizeCalculation: ({ size }) => size,
      ttl: limits.partialSeconds * 1000,
    });
  }

  /** Gives the work the URL's part, and keeps whatever the work leaves in it. */
  async use<T>(url: string, work: (part: Part) => Promise<T>): Promise<T> {
    const name = hash('sha256', url);
    if (this.#inUse.has(name)) return work(new Part());
    this.#inUse.add(name);
    const folder = this.#folder;
    const part = folder ? await Part.load(path.join(folder, name)) : (this.#inMemory.get(name) ?? new Part());
    this.#inMemory.delete(name);
    try {
      return await work(part);
    } finally {
      await part.save();
      this.#inUse.delete(name);
      if (part.size > 0 && folder) await this.tidy();
      else if (part.size > 0) this.#inMemory.set(name, part);
    }
  }

  /** Removes the files that are too old, and then the oldest until the rest fit. Never fails. */
  async tidy(): Promise<void> {
    const folder = this.#folder;
    if (!folder) return;
    const files: { name: string; size: number; mtimeMs: number }[] = [];
    for (const name of await readdir(folder).catch((): string[] => [])) {
      const stats = await stat(path.join(folder, name)).catch(() => undefined);
      if (stats && !this.#inUse.has(name)) files.push({ name, size: stats.size, mtimeMs: stats.mtimeMs });
    }
    const { partialBytes, partialSeconds } = this.#limits;
    let bytes = 0;
    for (const [index, { name, size, mtimeMs }] of files.toSorted((a, b) => b.mtimeMs - a.mtimeMs).entries()) {
      bytes += size;
      const isKept = index < MOST_PARTS && bytes <= partialBytes && Date.now() - mtimeMs < partialSeconds * 1000;
      if (!isKept && !this.#inUse.has(name)) await rm(path.join(folder, name), { force: true }).catch(() => undefined);
    }
  }
}
