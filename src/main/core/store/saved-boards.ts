import { sameBoard, type BoardRef } from '#shared/model/refs';
import { MEDIA_LEVELS, type MediaLevel, type SavedBoard } from '#shared/model/saved';
import { BOARD_ID } from './boards';
import type { Database } from './database';
import { levelAt, type SavedThreads } from './saved-threads';

/** The boards of which every thread is saved. */
export class SavedBoards {
  readonly #db: Database;
  readonly #threads: SavedThreads;

  constructor(db: Database, threads: SavedThreads) {
    this.#db = db;
    this.#threads = threads;
  }

  set(boardId: number, media: MediaLevel): void {
    this.#db.durably(() => {
      this.#db.run(
        'INSERT INTO saved_boards (board_id, media) VALUES (@boardId, @media) ON CONFLICT DO UPDATE SET media = @media',
        {
          boardId,
          media: MEDIA_LEVELS.indexOf(media),
        },
      );
      this.#saveListed(boardId, true);
    });
  }

  /** Stops saving a board whole, and returns whether it was being saved. */
  remove({ site, board }: BoardRef): boolean {
    return this.#db.durably(
      () => this.#db.run(`DELETE FROM saved_boards WHERE board_id = ${BOARD_ID}`, { site, board }) > 0,
    );
  }

  /** Lets the threads that the user has deleted be saved with the rest again. */
  forgetSkipped({ site, board }: BoardRef): void {
    this.#db.run(`DELETE FROM skipped_threads WHERE board_id = ${BOARD_ID}`, { site, board });
  }

  /** Saves a saved board's new threads. Call it in the transaction that has stored a listing. */
  saveNewThreads(boardId: number): void {
    this.#saveListed(boardId, false);
  }

  levelOf(ref: BoardRef): MediaLevel | undefined {
    return this.whole().find((saved) => sameBoard(saved, ref))?.media;
  }

  whole(): (BoardRef & { media: MediaLevel })[] {
    return this.#db
      .all<BoardRef & { media: number }>(
        'SELECT site, key AS board, media FROM saved_boards JOIN boards ON id = board_id',
      )
      .map((row) => ({ ...row, media: levelAt(row.media) }));
  }

  /** Every board that is saved whole, or has a saved thread. */
  list(): SavedBoard[] {
    return this.#db
      .all<BoardRef & { title: string | null; threads: number; media: number | null }>(
        `SELECT site, key AS board, details ->> 'title' AS title, w.media,
           (SELECT count(*) FROM threads t JOIN saved_threads ON thread_id = t.id WHERE t.board_id = b.id) AS threads
         FROM boards b LEFT JOIN saved_boards w ON w.board_id = b.id WHERE w.media NOT NULL OR threads > 0 ORDER BY b.id`,
      )
      .map(({ title, media, ...row }) => ({
        ...row,
        title: title ?? undefined,
        media: media === null ? undefined : levelAt(media),
      }));
  }

  #saveListed(boardId: number, raiseSaved: boolean): void {
    const threads = this.#db.all<{ id: number; media: number }>(
      `SELECT t.id, w.media FROM saved_boards w JOIN threads t USING (board_id)
       WHERE w.board_id = @boardId AND NOT t.gone AND (@raiseSaved OR t.id NOT IN (SELECT thread_id FROM saved_threads))
         AND NOT EXISTS (SELECT 1 FROM skipped_threads k WHERE k.board_id = @boardId AND k.key = t.key)`,
      { boardId, raiseSaved: Number(raiseSaved) },
    );
    for (const { id, media } of threads) this.#threads.raise(id, levelAt(media));
  }
}
