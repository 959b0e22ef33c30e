import type { BoardDetails } from '#shared/model/board';
import type { BoardRef } from '#shared/model/refs';
import type { Database } from './database';

export interface StoredBoard extends BoardRef {
  details?: BoardDetails;
  readAt?: number;
  /** When the board published the record that was last read. */
  publishedAt?: number;
  listed: boolean;
  hosted: boolean;
  seeded: boolean;
  stopped: boolean;
  keepFiles: boolean;
}

interface BoardRow {
  site: string;
  key: string;
  details: string | null;
  read_at: number | null;
  published_at: number | null;
  listed: number;
  hosted: number;
  seeded: number;
  stopped: number;
  keep_files: number;
}

/** Finds the row of the board that the bindings `@site` and `@board` name. */
export const BOARD_ID = '(SELECT id FROM boards WHERE site = @site AND key = @board)';

function toBoard(row: BoardRow): StoredBoard {
  return {
    site: row.site,
    board: row.key,
    details: row.details === null ? undefined : (JSON.parse(row.details) as BoardDetails),
    readAt: row.read_at ?? undefined,
    publishedAt: row.published_at ?? undefined,
    listed: row.listed === 1,
    hosted: row.hosted === 1,
    seeded: row.seeded === 1,
    stopped: row.stopped === 1,
    keepFiles: row.keep_files === 1,
  };
}

export class BoardStore {
  readonly #db: Database;

  constructor(db: Database) {
    this.#db = db;
  }

  /** The board's row id, made if need be. */
  ensure({ site, board }: BoardRef): number {
    const found = this.#db.get<{ id: number | null }>(`SELECT ${BOARD_ID} AS id`, { site, board })?.id;
    const insert = 'INSERT INTO boards (site, key) VALUES (@site, @board) RETURNING id';
    return found ?? this.#db.one<{ id: number }>(insert, { site, board }).id;
  }

  get({ site, board }: BoardRef): StoredBoard | undefined {
    const row = this.#db.get<BoardRow>(`SELECT * FROM boards WHERE id = ${BOARD_ID}`, { site, board });
    return row && toBoard(row);
  }

  list(): StoredBoard[] {
    return this.#db.all<BoardRow>('SELECT * FROM boards WHERE listed OR hosted OR seeded ORDER BY id').map(toBoard);
  }

  /** The sites on which a board of this name is stored. */
  sitesWith(board: string): string[] {
    return this.#db
      .all<{ site: string }>('SELECT site FROM boards WHERE key = @board', { board })
      .map(({ site }) => site);
  }

  hosted(): StoredBoard[] {
    return this.list().filter((board) => board.hosted);
  }

  /** Returns whether that changed anything. */
  setDetails(ref: BoardRef, details: BoardDetails): boolean {
    const sql = 'UPDATE boards SET details = @details WHERE id = @id AND details IS NOT @details';
    return this.#db.run(sql, { id: this.ensure(ref), details: JSON.stringify(details) }) > 0;
  }

  noteRead(ref: BoardRef, publishedAt: number | undefined): void {
    const sql = 'UPDATE boards SET read_at = unixepoch(), published_at = @publishedAt WHERE id = @id';
    this.#db.run(sql, {
      id: this.ensure(ref),
      publishedAt: publishedAt === undefined ? null : Math.trunc(publishedAt),
    });
  }

  /** Returns whether that changed anything. A board that was never read has no row, and gets none. */
  setListed({ site, board }: BoardRef, listed: boolean): boolean {
    const sql = `UPDATE boards SET listed = @listed WHERE id = ${BOARD_ID} AND listed != @listed`;
    return this.#db.run(sql, { site, board, listed: Number(listed) }) > 0;
  }

  /** The threads that the board listed at the user's last look, or `undefined` before the first. */
  seenThreads({ site, board }: BoardRef): string[] | undefined {
    const sql = `SELECT seen_threads AS seen FROM boards WHERE id = ${BOARD_ID} AND seen_threads NOT NULL`;
    const row = this.#db.get<{ seen: string }>(sql, { site, board });
    return row && (JSON.parse(row.seen) as string[]);
  }

  /** Returns whether that changed anything. */
  setSeenThreads({ site, board }: BoardRef, threads: readonly string[]): boolean {
    const sql = `UPDATE boards SET seen_threads = @seen WHERE id = ${BOARD_ID} AND seen_threads IS NOT @seen`;
    return this.#db.run(sql, { site, board, seen: JSON.stringify(threads.toSorted()) }) > 0;
  }

  markHosted(ref: BoardRef): void {
    const sql = 'UPDATE boards SET hosted = 1, seeded = 0 WHERE id = @id AND NOT hosted';
    this.#db.durably(() => this.#db.run(sql, { id: this.ensure(ref) }));
  }

  setSeeded(ref: BoardRef, seeded: boolean): void {
    const sql = 'UPDATE boards SET seeded = @seeded WHERE id = @id';
    this.#db.durably(() => this.#db.run(sql, { id: this.ensure(ref), seeded: Number(seeded) }));
  }

  setStopped(ref: BoardRef, stopped: boolean): void {
    const sql = 'UPDATE boards SET stopped = @stopped WHERE id = @id';
    this.#db.durably(() => this.#db.run(sql, { id: this.ensure(ref), stopped: Number(stopped) }));
  }

  /** Removes a board and its cached posts. Its saved threads stay, marked gone, on an unlisted board. */
  remove(ref: BoardRef): void {
    const board = { id: this.ensure(ref) };
    this.#db.durably(() => {
      this.#db.run('DELETE FROM saved_boards WHERE board_id = @id', board);
      this.#db.run(
        'DELETE FROM threads WHERE board_id = @id AND id NOT IN (SELECT thread_id FROM saved_threads)',
        board,
      );
      this.#db.run(
        'UPDATE saved_threads SET following = 0 WHERE thread_id IN (SELECT id FROM threads WHERE board_id = @id)',
        board,
      );
      const hasSaved = this.#db.run('UPDATE threads SET gone = 1 WHERE board_id = @id', board) > 0;
      this.#db.run(
        hasSaved
          ? 'UPDATE boards SET hosted = 0, stopped = 0, listed = 0, keep_files = 1 WHERE id = @id'
          : 'DELETE FROM boards WHERE id = @id',
        board,
      );
    });
  }

  setKeepFiles(ref: BoardRef, keepFiles: boolean): void {
    const sql = 'UPDATE boards SET keep_files = @keepFiles WHERE id = @id';
    this.#db.run(sql, { id: this.ensure(ref), keepFiles: Number(keepFiles) });
  }
}
