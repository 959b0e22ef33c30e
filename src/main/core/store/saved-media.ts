import type { FailedFile, SavedDetails } from '#shared/model/saved';
import type { Database } from './database';
import { HASHES_OF_THREAD, heldOfId, NEED_OF_ATTACHMENT, NEED_OF_FILE, needOfId } from './media-needs';

const IN_THREAD = `media_id IN (SELECT media_id FROM posts p JOIN attachments ON post_id = p.id WHERE p.thread_id = @threadId)`;
const SAVED_ATTACHMENTS = 'saved_threads s JOIN posts p USING (thread_id) JOIN attachments a ON a.post_id = p.id';
const MOST_FAILURES_LISTED = 100;

/** The cause given for the files that an unsigned import lacks. */
export const NOT_IMPORTED = 'It was not in the import.';

/** The files that saved threads need: which are theirs to keep, and which have still to be fetched. */
export class SavedMedia {
  readonly #db: Database;

  constructor(db: Database) {
    this.#db = db;
  }

  /** Queues downloads for a saved thread's missing files, and protects its cached files from eviction. */
  request(threadId: number): void {
    this.#db.run(
      `INSERT OR IGNORE INTO downloads (media_id) SELECT a.media_id FROM ${SAVED_ATTACHMENTS}
       WHERE s.thread_id = @threadId AND ${NEED_OF_ATTACHMENT} > ${heldOfId('a.media_id')}`,
      { threadId },
    );
    this.#db.run(
      `UPDATE media_files AS f SET keep = ${NEED_OF_FILE} WHERE hash IN ${HASHES_OF_THREAD}
         AND keep < (SELECT media FROM saved_threads WHERE thread_id = @threadId)`,
      { threadId },
    );
  }

  /** Releases the files and downloads that a thread no longer needs. */
  reweigh(threadId: number): void {
    this.#db.run(`UPDATE media_files AS f SET keep = ${NEED_OF_FILE} WHERE hash IN ${HASHES_OF_THREAD}`, { threadId });
    this.#db.run(`DELETE FROM downloads AS d WHERE ${IN_THREAD} AND ${needOfId('d.media_id')} = 0`, { threadId });
  }

  /** What still has to be fetched for the media id. If nothing does, the id is removed from the download queue. */
  takeNeed(id: string): 'thumbnail' | 'file' | undefined {
    const { need, held } = this.#db.one<{ need: number; held: number }>(
      `SELECT ${needOfId('@id')} AS need, ${heldOfId('@id')} AS held`,
      { id },
    );
    if (need > held) return need === 1 ? 'thumbnail' : 'file';
    this.#db.run('DELETE FROM downloads WHERE media_id = @id', { id });
    return undefined;
  }

  /** `delayAfter` gives the seconds until the next try, or nothing to give up. */
  noteFailure(id: string, failure: string, delayAfter: (failures: number) => number | undefined): void {
    const row = this.#db.get<{ failures: number }>('SELECT failures FROM downloads WHERE media_id = @id', { id });
    this.#db.run(
      'UPDATE downloads SET failures = failures + 1, failure = @failure, due_at = unixepoch() + @delay WHERE media_id = @id',
      { id, failure, delay: delayAfter((row?.failures ?? 0) + 1) ?? null },
    );
  }

  /** Suspends a thread's untried downloads until `restart` is called. */
  holdBack(threadId: number, failure: string): void {
    this.#db.run(`UPDATE downloads SET due_at = NULL, failure = @failure WHERE ${IN_THREAD} AND due_at = 0`, {
      threadId,
      failure,
    });
  }

  /** Queues the links of a file that was found damaged. Call it before the file is forgotten. */
  noteLost(hash: string): void {
    this.#db.run(
      `REPLACE INTO downloads (media_id, lost) SELECT id, 1 FROM media_ids m WHERE hash = @hash AND ${needOfId('m.id')} > 0`,
      { hash },
    );
  }

  due(limit: number): string[] {
    const sql = 'SELECT media_id AS id FROM downloads WHERE due_at <= unixepoch() ORDER BY due_at LIMIT @limit';
    return this.#db.all<{ id: string }>(sql, { limit }).map(({ id }) => id);
  }

  /** When the next download is due, in Unix seconds. */
  nextDueAt(): number | undefined {
    return (
      this.#db.one<{ at: number | null }>('SELECT min(due_at) AS at FROM downloads WHERE due_at NOT NULL').at ??
      undefined
    );
  }

  /** Resets the backoff of one thread's downloads, or of all, and returns their ids. */
  restart(threadId?: number): string[] {
    const reset = 'UPDATE downloads SET failures = 0, failure = NULL, due_at = 0';
    const rows =
      threadId === undefined
        ? this.#db.all<{ id: string }>(`${reset} RETURNING media_id AS id`)
        : this.#db.all<{ id: string }>(`${reset} WHERE ${IN_THREAD} RETURNING media_id AS id`, { threadId });
    return rows.map(({ id }) => id);
  }

  /** Whether the last try at a file failed, or it was found damaged and has not been fetched since. */
  hasFailed(id: string): boolean {
    const sql = 'SELECT 1 FROM downloads WHERE media_id = @id AND (failure NOT NULL OR lost)';
    return this.#db.get(sql, { id }) !== undefined;
  }

  failuresOf(threadId: number): Pick<SavedDetails, 'failed' | 'failure' | 'failures'> {
    const all = this.#db.all<FailedFile>(
      `SELECT a.name, a.url, d.failure AS cause FROM ${SAVED_ATTACHMENTS} JOIN downloads d USING (media_id)
       WHERE s.thread_id = @threadId AND d.failure NOT NULL AND ${NEED_OF_ATTACHMENT} > 0
       GROUP BY a.media_id ORDER BY min(p.number), a.position`,
      { threadId },
    );
    return { failed: all.length, failure: all[0]?.cause, failures: all.slice(0, MOST_FAILURES_LISTED) };
  }

  /** The saved files, of one thread or of all, that came with an import and are not as their posts state. */
  differingImports(threadId?: number): string[] {
    return this.#db
      .all<{ id: string }>(
        `SELECT id FROM (SELECT id, id AS media_id FROM media_ids WHERE differs = 'import') m
         WHERE (@threadId IS NULL OR ${IN_THREAD}) AND ${needOfId('m.id')} = 2`,
        { threadId: threadId ?? null },
      )
      .map(({ id }) => id);
  }

  /** The ids of a thread's posts that have a stored file which is not shown. */
  postsWithOpaqueFiles(threadId: number): string[] {
    return this.#db
      .all<{ key: string }>(
        `SELECT DISTINCT p.key FROM posts p JOIN attachments a ON a.post_id = p.id JOIN media_ids m ON m.id = a.media_id
           JOIN media_files f USING (hash) WHERE p.thread_id = @threadId AND (a.download OR f.kind = 'opaque')`,
        { threadId },
      )
      .map(({ key }) => key);
  }

  countUntried(): number {
    return this.#db.one<{ count: number }>('SELECT count(*) AS count FROM downloads WHERE due_at = 0').count;
  }

  waiting(): { id: string; lost: boolean; failure?: string }[] {
    return this.#db
      .all<{ id: string; lost: number; failure: string | null }>('SELECT media_id AS id, lost, failure FROM downloads')
      .map(({ id, lost, failure }) => ({ id, lost: lost === 1, failure: failure ?? undefined }));
  }
}
