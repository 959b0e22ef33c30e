import type { BoardRef, ThreadRef } from '#shared/model/refs';
import { BOARD_ID } from './boards';
import type { Database } from './database';

interface Cached {
  bytes: number;
  usedAt: number;
}

export type CachedFile = Cached & { hash: string };
export type CachedThread = Cached & ThreadRef & { id: number; gone: number };

/** What a file of `media_files` takes on disk beyond what saved threads keep of it. */
const CACHED_BYTES = 'has_original * bytes + iif(keep = 0, thumbnail_bytes, 0)';
const IS_CACHED = 'keep <= has_original';
const IS_UNSAVED = 't.id NOT IN (SELECT thread_id FROM saved_threads)';
const SELECT_CACHED = `SELECT t.id, b.site, b.key AS board, t.key AS thread, t.gone, t.used_at AS usedAt, t.bytes
  FROM threads t JOIN boards b ON b.id = t.board_id WHERE ${IS_UNSAVED}`;
/** A file that no post links to has just been attached or queued, and may be on its way into a draft. */
const UNLINKED_GRACE_SECONDS = 3600;

/** The posts and files that are stored and not saved. */
export class Cache {
  readonly #db: Database;

  constructor(db: Database) {
    this.#db = db;
  }

  bytes(): number {
    return this.#db.one<{ bytes: number }>(
      `SELECT (SELECT total(${CACHED_BYTES}) FROM media_files WHERE ${IS_CACHED})
         + (SELECT total(bytes) FROM threads t WHERE ${IS_UNSAVED}) AS bytes`,
    ).bytes;
  }

  /** The bytes of the cache and the library together. */
  allBytes(): number {
    return this.#db.one<{ bytes: number }>(
      `SELECT (SELECT total(has_original * bytes + thumbnail_bytes) FROM media_files) + (SELECT total(bytes) FROM threads) AS bytes`,
    ).bytes;
  }

  /** The cached files and threads, least recently used first. */
  oldestFirst(): (CachedFile | CachedThread)[] {
    const files = this.#db.all<CachedFile>(
      `SELECT hash, used_at AS usedAt, ${CACHED_BYTES} AS bytes FROM media_files f WHERE ${IS_CACHED}
         AND (used_at < unixepoch() - ${UNLINKED_GRACE_SECONDS}
           OR EXISTS (SELECT 1 FROM media_ids m JOIN attachments ON media_id = m.id WHERE m.hash = f.hash))`,
    );
    const threads = this.#db.all<CachedThread>(SELECT_CACHED);
    return [...files, ...threads].sort((a, b) => a.usedAt - b.usedAt);
  }

  /** The cached threads of one board. */
  threadsOf({ site, board }: BoardRef): CachedThread[] {
    return this.#db.all<CachedThread>(`${SELECT_CACHED} AND b.id = ${BOARD_ID}`, { site, board });
  }

  noteUse({ site, board, thread }: ThreadRef): void {
    const sql = `UPDATE threads SET used_at = unixepoch() WHERE board_id = ${BOARD_ID} AND key = @thread`;
    this.#db.run(sql, { site, board, thread });
  }

  /** Deletes a cached thread. It throws for a saved thread. */
  removeThread(threadId: number): void {
    this.#db.run('DELETE FROM threads WHERE id = @threadId', { threadId });
  }
}
