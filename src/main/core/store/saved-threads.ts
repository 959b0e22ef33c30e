import type { BoardRef, ThreadRef } from '#shared/model/refs';
import { MEDIA_LEVELS, type MediaLevel } from '#shared/model/saved';
import { BOARD_ID } from './boards';
import type { Database } from './database';
import type { SavedMedia } from './saved-media';
import type { SearchIndex } from './search-index';
import type { SettingsStore } from './settings';

interface SavedParts {
  db: Database;
  search: SearchIndex;
  savedMedia: SavedMedia;
  settings: SettingsStore;
}

/** Which stored threads are saved. It keeps their search entries and their downloads in step with their posts. */
export class SavedThreads {
  readonly #db: Database;
  readonly #parts: SavedParts;

  constructor(parts: SavedParts) {
    this.#db = parts.db;
    this.#parts = parts;
  }

  /** The row id of a stored thread, saved or not. */
  idOf({ site, board, thread }: ThreadRef): number | undefined {
    const sql = `SELECT id FROM threads WHERE board_id = ${BOARD_ID} AND key = @thread`;
    return this.#db.get<{ id: number }>(sql, { site, board, thread })?.id;
  }

  has(threadId: number): boolean {
    return this.#db.get('SELECT 1 FROM saved_threads WHERE thread_id = @threadId', { threadId }) !== undefined;
  }

  keepsRemoved(threadId: number): boolean {
    return this.has(threadId) && !this.#parts.settings.get().honourDeletions;
  }

  /** Whether the user has deleted the thread from the library. */
  isSkipped({ site, board, thread }: ThreadRef): boolean {
    const sql = `SELECT 1 FROM skipped_threads WHERE board_id = ${BOARD_ID} AND key = @thread`;
    return this.#db.get(sql, { site, board, thread }) !== undefined;
  }

  /** Saves a thread. With no `media`, a saved thread keeps its level, and a new one gets the setting's. */
  add(threadId: number, media?: MediaLevel): void {
    this.#db.transaction(() => {
      const changes = this.#db.run(
        `INSERT INTO saved_threads (thread_id, media, saved_at, following)
         SELECT id, coalesce(@media, @usual), unixepoch(), NOT (archived AND coalesce(replies_revision, '') != '')
         FROM threads WHERE id = @threadId
         ON CONFLICT DO UPDATE SET media = @media WHERE media != @media`,
        {
          threadId,
          media: media ? MEDIA_LEVELS.indexOf(media) : null,
          usual: MEDIA_LEVELS.indexOf(this.#parts.settings.get().saveMedia),
        },
      );
      if (changes === 0) return;
      this.#db.run(
        'DELETE FROM skipped_threads WHERE (board_id, key) = (SELECT board_id, key FROM threads WHERE id = @threadId)',
        { threadId },
      );
      this.catchUp(threadId);
      this.#parts.savedMedia.reweigh(threadId);
    });
  }

  /** Saves a thread with at least this level of media. */
  raise(threadId: number, media: MediaLevel): void {
    const held = this.#db.get<{ media: number }>('SELECT media FROM saved_threads WHERE thread_id = @threadId', {
      threadId,
    });
    if (!held || held.media < MEDIA_LEVELS.indexOf(media)) this.add(threadId, media);
  }

  /** Whether a thread was saved from its board, or has been seen there since it was imported. */
  isConfirmed(ref: ThreadRef): boolean {
    const sql =
      'SELECT 1 FROM saved_threads WHERE thread_id = @id AND (following OR NOT imported OR checked_at NOT NULL)';
    return this.#db.get(sql, { id: this.idOf(ref) ?? null }) !== undefined;
  }

  /** Saves an imported thread. It is not followed until its board has been seen to have it. */
  addImported(threadId: number, media: MediaLevel, wasConfirmed: boolean): void {
    this.raise(threadId, media);
    if (!wasConfirmed)
      this.#db.run('UPDATE saved_threads SET imported = 1, following = 0 WHERE thread_id = @threadId', { threadId });
  }

  /** Makes a saved thread a cached one again. Deletes the removed posts that it had kept, and returns their ids. */
  remove(threadId: number): string[] {
    const bindings = { threadId };
    return this.#db.transaction(() => {
      this.#db.run('DELETE FROM saved_threads WHERE thread_id = @threadId', bindings);
      this.#db.run('REPLACE INTO skipped_threads SELECT board_id, key FROM threads WHERE id = @threadId', bindings);
      this.#parts.search.removeThread(threadId);
      this.#parts.savedMedia.reweigh(threadId);
      const kept = this.#db.all<{ key: string }>(
        'DELETE FROM posts WHERE thread_id = @threadId AND kept AND key != (SELECT key FROM threads WHERE id = @threadId) RETURNING key',
        bindings,
      );
      if (kept.length > 0) this.#db.run(`UPDATE threads SET replies_revision = '' WHERE id = @threadId`, bindings);
      return kept.map(({ key }) => key);
    });
  }

  /** Records that the thread's site has just answered for this thread. */
  noteChecked(ref: ThreadRef): void {
    this.#db.run('UPDATE saved_threads SET checked_at = unixepoch() WHERE thread_id = @id', {
      id: this.idOf(ref) ?? null,
    });
  }

  setNote(threadId: number, note: string): void {
    const sql = 'UPDATE saved_threads SET note = @note WHERE thread_id = @threadId';
    this.#db.durably(() => this.#db.run(sql, { threadId, note }));
  }

  /** Updates a saved thread's index entries and downloads. Call it in the transaction that has changed the thread. */
  catchUp(threadId: number): void {
    const changes = this.#db.run(
      `UPDATE saved_threads SET stale = 1,
         following = (SELECT NOT gone AND (following OR NOT archived) FROM threads WHERE id = @threadId)
       WHERE thread_id = @threadId`,
      { threadId },
    );
    if (changes === 0) return;
    this.#parts.search.fill(threadId);
    this.#parts.savedMedia.request(threadId);
  }

  /** Stops following an archived thread, which gets no more replies. Call it once all its replies have been read. */
  stopFollowingIfArchived(threadId: number): void {
    const sql =
      'UPDATE saved_threads SET following = 0 WHERE thread_id = @threadId AND (SELECT archived FROM threads WHERE id = @threadId)';
    this.#db.run(sql, { threadId });
  }

  /** The saved threads to follow, except on boards that are saved whole, since following the board reads those. */
  followed(): ThreadRef[] {
    return this.#db.all<ThreadRef>(
      `SELECT b.site, b.key AS board, t.key AS thread
       FROM saved_threads s CROSS JOIN threads t ON t.id = s.thread_id JOIN boards b ON b.id = t.board_id
       WHERE s.following AND b.id NOT IN (SELECT board_id FROM saved_boards)`,
    );
  }

  /** The saved threads of one board, or of all boards. */
  all(ref?: BoardRef): (ThreadRef & { id: number; media: MediaLevel })[] {
    return this.#db
      .all<ThreadRef & { id: number; media: number }>(
        `SELECT t.id, b.site, b.key AS board, t.key AS thread, s.media
         FROM saved_threads s JOIN threads t ON t.id = s.thread_id JOIN boards b ON b.id = t.board_id
         WHERE @site IS NULL OR b.id = ${BOARD_ID}`,
        { site: ref?.site ?? null, board: ref?.board ?? null },
      )
      .map((row) => ({ ...row, media: levelAt(row.media) }));
  }
}

export function levelAt(position: number): MediaLevel {
  return MEDIA_LEVELS[position] ?? 'full';
}
