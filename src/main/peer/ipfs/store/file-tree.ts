import { posix } from 'node:path';
import * as dagPb from '@ipld/dag-pb';
import { cidOfHash, type DagRoot, encodeDirectory, hashOf } from '../block-format';
import type { Blocks } from './blocks';
import type { Statements } from './statements';

interface Entry {
  path: string;
  type: 'file' | 'directory';
  hash: string | null;
  size: number;
  dag_size: number;
}

export interface FileStat extends DagRoot {
  type: Entry['type'];
  size: number;
  children: number;
}

/** pkc-js recognises a missing file by Kubo's exact words. */
const MISSING = 'file does not exist';
/** Directories are built recursively. pkc-js's paths have a handful of levels. */
const MAX_DEPTH = 256;
/** `0` is the character after `/`, so the range is all that lies under the path. */
const SUBTREE = `(path = :path OR (path > :path || '/' AND path < :path || '0'))`;

/**
 * Kubo's mutable file system as a table of paths. A directory's block is built when its CID is asked for, and only if
 * something under it has changed. Every method is synchronous, so none sees the work of another half done.
 */
export class FileTree {
  readonly #sql: Statements;
  readonly #blocks: Blocks;

  constructor(sql: Statements, blocks: Blocks) {
    this.#sql = sql;
    this.#blocks = blocks;
  }

  exists(path: string): boolean {
    return this.#find(normalise(path)) !== undefined;
  }

  write(target: string, file: DagRoot & { size: number }, options: { create: boolean; parents: boolean }): void {
    const path = normalise(target);
    this.#sql.transaction(() => {
      const old = options.create ? this.#find(path) : this.#require(path);
      if (old?.type === 'directory') throw new Error(`${path} is a directory`);
      if (old?.hash === hashOf(file.cid)) return;
      if (old?.hash) this.#blocks.touch(old.hash);
      this.#openParents(path, options.parents);
      this.#sql.run(
        `INSERT OR REPLACE INTO files (path, parent, type, hash, size, dag_size) VALUES (?, ?, 'file', ?, ?, ?)`,
        path,
        posix.dirname(path),
        hashOf(file.cid),
        file.size,
        file.dagSize,
      );
    });
  }

  stat(path: string): FileStat {
    return this.#sql.transaction(() => {
      const entry = this.#require(normalise(path));
      const count = this.#sql.get<{ n: number }>('SELECT count(*) AS n FROM files WHERE parent = ?', entry.path);
      return { ...this.#build(entry), type: entry.type, size: entry.size, children: count?.n ?? 0 };
    });
  }

  remove(target: string, options: { recursive: boolean }): void {
    const path = normalise(target);
    if (path === '/') throw new Error('cannot delete root');
    this.#sql.transaction(() => {
      if (this.#require(path).type === 'directory' && !options.recursive) {
        throw new Error(`${path} is a directory, use -r to remove directories`);
      }
      this.#openParents(path, false);
      const removed = this.#sql.all<Pick<Entry, 'hash'>>(`DELETE FROM files WHERE ${SUBTREE} RETURNING hash`, { path });
      for (const { hash } of removed) if (hash !== null) this.#blocks.touch(hash);
    });
  }

  move(source: string, destination: string): void {
    const path = normalise(source);
    this.#sql.transaction(() => {
      this.#require(path);
      let to = normalise(destination);
      if (this.#find(to)?.type === 'directory') to = posix.join(to, posix.basename(path));
      if (path === '/' || `${to}/`.startsWith(`${path}/`)) throw new Error(`cannot move ${path} into itself`);
      if (this.exists(to)) this.remove(to, { recursive: false });
      this.#openParents(path, false);
      this.#openParents(to, false);
      this.#sql.run(
        `UPDATE files SET
           parent = iif(path = :path, :parent, :to || substr(parent, length(:path) + 1)),
           path = :to || substr(path, length(:path) + 1)
         WHERE ${SUBTREE}`,
        { path, to, parent: posix.dirname(to) },
      );
    });
  }

  #find(path: string): Entry | undefined {
    return this.#sql.get<Entry>('SELECT * FROM files WHERE path = ?', path);
  }

  #require(path: string): Entry {
    const entry = this.#find(path);
    if (entry === undefined) throw new Error(MISSING);
    return entry;
  }

  /** Checks or creates the directories above the path, and marks them as changed. */
  #openParents(path: string, create: boolean): void {
    if (path === '/') return;
    const parent = posix.dirname(path);
    const entry = create ? this.#find(parent) : this.#require(parent);
    if (entry === undefined) {
      this.#sql.run(`INSERT INTO files (path, parent, type) VALUES (?, ?, 'directory')`, parent, posix.dirname(parent));
    } else if (entry.type === 'file') {
      throw new Error(`${parent} is not a directory`);
    } else if (entry.hash !== null) {
      // Start the old directory block's grace period, since readers may still be fetching through it.
      this.#blocks.touch(entry.hash);
      this.#sql.run('UPDATE files SET hash = NULL WHERE path = ?', parent);
    }
    this.#openParents(parent, create);
  }

  #build(entry: Entry): DagRoot {
    if (entry.hash !== null) return { cid: cidOfHash(entry.hash, 0, dagPb.code), dagSize: entry.dag_size };
    const children = this.#sql
      .all<Entry>('SELECT * FROM files WHERE parent = ?', entry.path)
      .map((child) => ({ ...this.#build(child), name: posix.basename(child.path) }));
    const { cid, dagSize, block } = encodeDirectory(children, 0);
    this.#blocks.put(cid, block);
    this.#sql.run('UPDATE files SET hash = ?, dag_size = ? WHERE path = ?', hashOf(cid), dagSize, entry.path);
    return { cid, dagSize };
  }
}

function normalise(path: string): string {
  if (!path.startsWith('/')) throw new Error('paths must start with a leading slash');
  // SQLite's text functions stop at a NUL, so a move would give two entries the same path.
  if (path.includes('\0')) throw new Error('paths cannot contain a NUL');
  if (path.split('/').length > MAX_DEPTH) throw new Error('the path is nested too deeply');
  return posix.resolve(path);
}
