import type { BoardRef, ThreadRef } from '#shared/model/refs';
import { BOARD_ID } from './boards';
import type { Database } from './database';

export interface StoredReplies {
  /** The replies that are the site's own, and neither marked as removed nor known to have rolled off, oldest first. */
  replies: { number: number; timestamp: number }[];
  /** Whether replies have ever rolled off the thread's cap. */
  hasRolled: boolean;
}

/** A stored post, in the thread with this id. */
export interface NumberHolder {
  id: string;
  thread: string;
  proof: string | null;
}

const THREAD = `board_id = ${BOARD_ID} AND key = @thread`;

/** What the reader of a web site remembers of its threads between reads. */
export class SiteThreads {
  readonly #db: Database;

  constructor(db: Database) {
    this.#db = db;
  }

  /** Records what the board's list said of a thread that has been read. After `null`, it counts as changed. */
  noteListedAs({ site, board, thread }: ThreadRef, stamp: string | null): void {
    const sql = `UPDATE threads SET listed_as = @stamp WHERE ${THREAD} AND listed_as IS NOT @stamp`;
    this.#db.run(sql, { site, board, thread, stamp });
  }

  replies({ site, board, thread }: ThreadRef): StoredReplies {
    const row = this.#db.get<{ id: number; rolledBelow: number }>(
      `SELECT id, coalesce(rolled_below, 0) AS rolledBelow FROM threads WHERE ${THREAD}`,
      { site, board, thread },
    );
    if (!row) return { replies: [], hasRolled: false };
    const replies = this.#db.all<StoredReplies['replies'][number]>(
      `SELECT number, timestamp FROM posts
       WHERE thread_id = @id AND key != @thread AND removed_by IS NULL AND number >= @rolledBelow
         AND marks ->> '$.archiveCopy' IS NULL ORDER BY number`,
      { ...row, thread },
    );
    return { replies, hasRolled: row.rolledBelow > 0 };
  }

  holdersOf({ site, board }: BoardRef, number: number): NumberHolder[] {
    return this.#db.all<NumberHolder>(
      `SELECT p.key AS id, t.key AS thread, proof FROM posts p JOIN threads t ON t.id = p.thread_id
       LEFT JOIN proofs ON post_id = p.id WHERE p.board_id = ${BOARD_ID} AND p.number = @number`,
      { site, board, number },
    );
  }

  /** Gives a reply another id, and its stored record the `reuse` from which that id follows. */
  renameReply({ site, board }: BoardRef, from: string, to: string, reuse: number): void {
    this.#db.transaction(() => {
      const sql = `UPDATE posts SET key = @to WHERE board_id = ${BOARD_ID} AND key = @from RETURNING id`;
      const { id } = this.#db.one<{ id: number }>(sql, { site, board, from, to });
      this.#db.run(
        `UPDATE proofs SET proof = json_set(proof, '$.post.reuse', CAST(@reuse AS INTEGER)) WHERE post_id = @id`,
        { id, reuse },
      );
    });
  }

  /**
   * Picks from a board's archive the threads that began after the board was saved, and ended without being read.
   * `newest` is the highest number of a thread now, which the first call takes as that beginning.
   */
  missedInArchive({ site, board }: BoardRef, archive: readonly string[], newest: number): string[] {
    const sql = `UPDATE saved_boards SET archive_from = @newest WHERE board_id = ${BOARD_ID} AND archive_from IS NULL`;
    this.#db.run(sql, { site, board, newest });
    return this.#db
      .all<{ thread: string }>(
        `SELECT value AS thread FROM saved_boards w, json_each(@archive)
         WHERE w.board_id = ${BOARD_ID} AND CAST(value AS INTEGER) > archive_from
           AND NOT EXISTS (SELECT 1 FROM threads t JOIN saved_threads ON thread_id = t.id
             WHERE t.board_id = w.board_id AND t.key = value)
           AND NOT EXISTS (SELECT 1 FROM skipped_threads k WHERE k.board_id = w.board_id AND k.key = value)`,
        { site, board, archive: JSON.stringify(archive) },
      )
      .map(({ thread }) => thread);
  }
}
