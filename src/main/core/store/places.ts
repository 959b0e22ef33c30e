import { FiveleafError } from '#shared/model/errors';
import { LIMITS } from '#shared/model/limits';
import type { ThreadRef } from '#shared/model/refs';
import { anchorSchema, tabsSchema, type Anchor, type Tabs, type Visit } from '#shared/model/watching';
import { BOARD_ID } from './boards';
import type { Bindings, Database } from './database';

export interface StoredPlace extends ThreadRef {
  title: string;
  ended: 'archived' | 'gone' | null;
}

const THIS_PLACE = '(site, board, thread) = (@site, @board, @thread)';
const PLACE_ID = `(SELECT id FROM places WHERE ${THIS_PLACE})`;
const THREAD_ID = `(SELECT id FROM threads WHERE board_id = ${BOARD_ID} AND key = @thread)`;
/** How many replies the board counts beyond those that are stored or, if the cache has dropped the thread, were read. */
const UNSTORED = `coalesce((SELECT max(0, reply_count + 1
    - (SELECT count(*) FROM posts WHERE thread_id = t.id AND removed_by IS NULL)
    - iif(replies_revision NOT NULL, 0, (SELECT count(*) FROM seen_posts WHERE place_id = ${PLACE_ID} AND read
        AND post NOT IN (SELECT key FROM posts WHERE thread_id = t.id))))
  FROM threads t WHERE id = ${THREAD_ID} AND NOT gone), 0)`;
const IS_KEPT = `(watched IS 1 OR EXISTS (SELECT 1 FROM boards b JOIN threads t ON t.board_id = b.id
  JOIN saved_threads s ON s.thread_id = t.id WHERE (b.site, b.key, t.key) = (places.site, places.board, places.thread)))`;

function bind({ site, board, thread }: ThreadRef): Bindings {
  return { site, board, thread };
}

/** Which threads are watched or were visited, what has been read of each, and the open tabs. */
export class PlaceStore {
  readonly #db: Database;

  constructor(db: Database) {
    this.#db = db;
  }

  get(ref: ThreadRef): StoredPlace | undefined {
    return this.#db.get(`SELECT site, board, thread, title, ended FROM places WHERE ${THIS_PLACE}`, bind(ref));
  }

  /** Keeps what a list shows of a thread, for when it is no longer stored. */
  describe(ref: ThreadRef, title: string, ended: StoredPlace['ended']): void {
    this.#db.run(
      `UPDATE places SET title = @title, ended = @ended WHERE ${THIS_PLACE} AND (title, ended) IS NOT (@title, @ended)`,
      { ...bind(ref), title, ended },
    );
  }

  /** The watched threads, most recently watched first. */
  watched(): StoredPlace[] {
    return this.#db.all(
      'SELECT site, board, thread, title, ended FROM places WHERE watched ORDER BY watched_at DESC, id DESC',
    );
  }

  /** Whether a thread is watched, or `undefined` if it has never been watched or unwatched. */
  isWatched(ref: ThreadRef): boolean | undefined {
    const sql = `SELECT watched FROM places WHERE ${THIS_PLACE} AND watched NOT NULL`;
    const row = this.#db.get<{ watched: number }>(sql, bind(ref));
    return row && row.watched === 1;
  }

  hasRoomToWatch(): boolean {
    return (
      this.#db.one<{ count: number }>('SELECT count(*) AS count FROM places WHERE watched').count <
      LIMITS.watchedThreads
    );
  }

  setWatched(ref: ThreadRef, watched: boolean): void {
    if (this.isWatched(ref) === watched) return;
    if (watched && !this.hasRoomToWatch()) {
      throw new FiveleafError(
        'too-large',
        `At most ${LIMITS.watchedThreads} threads can be watched. Stop watching some first.`,
      );
    }
    const change = { id: this.#ensure(ref), watched: Number(watched), now: Date.now() };
    this.#db.durably(() =>
      this.#db.run('UPDATE places SET watched = @watched, watched_at = @now WHERE id = @id', change),
    );
  }

  visit(ref: ThreadRef): void {
    this.#db.transaction(() => {
      this.#db.run('UPDATE places SET visited_at = @now WHERE id = @id', { id: this.#ensure(ref), now: Date.now() });
      const oldest = `SELECT id FROM places WHERE visited_at NOT NULL ORDER BY visited_at DESC LIMIT -1 OFFSET ${LIMITS.historyThreads}`;
      this.#forget(`id IN (${oldest})`, {});
    });
  }

  visits(): Visit[] {
    const sql = `SELECT site, board, thread, title, visited_at / 1000 AS visitedAt FROM places
      WHERE visited_at NOT NULL ORDER BY visited_at DESC`;
    return this.#db
      .all<ThreadRef & Omit<Visit, 'ref'>>(sql)
      .map(({ title, visitedAt, ...ref }) => ({ ref, title, visitedAt }));
  }

  /** Removes one thread, or all threads, from the history. */
  forgetVisit(ref?: ThreadRef): void {
    this.#db.durably(() => this.#forget(ref ? THIS_PLACE : 'true', ref ? bind(ref) : {}));
    this.#db.emptyLogSoon();
  }

  anchor(ref: ThreadRef): Anchor | undefined {
    const row = this.#db.get<{ anchor: string }>(
      `SELECT anchor FROM places WHERE ${THIS_PLACE} AND anchor NOT NULL`,
      bind(ref),
    );
    return row && anchorSchema.parse(JSON.parse(row.anchor));
  }

  setAnchor(ref: ThreadRef, anchor: Anchor): void {
    this.#db.run('UPDATE places SET anchor = @anchor WHERE id = @id', {
      id: this.#ensure(ref),
      anchor: JSON.stringify(anchor),
    });
  }

  markRead(ref: ThreadRef, posts: readonly string[]): void {
    this.#db.run('REPLACE INTO seen_posts SELECT @id, value, 1 FROM json_each(@posts)', {
      id: this.#ensure(ref),
      posts: JSON.stringify(posts),
    });
  }

  /** The posts count as announced from now on, so that an old reply brings no second notification. */
  markUnread(ref: ThreadRef, posts: readonly string[]): void {
    this.#db.run('REPLACE INTO seen_posts SELECT @id, value, 0 FROM json_each(@posts)', {
      id: this.#ensure(ref),
      posts: JSON.stringify(posts),
    });
  }

  /** Whether the thread is watched or has been read in, so that "unread" means something for it. */
  isKnown(ref: ThreadRef): boolean {
    const sql = `SELECT 1 FROM places WHERE ${THIS_PLACE}
      AND (watched OR visited_at NOT NULL OR EXISTS (SELECT 1 FROM seen_posts WHERE place_id = id))`;
    return this.#db.get(sql, bind(ref)) !== undefined;
  }

  /** How many replies have come since the user last read the thread, of which only the board's count is known. */
  unfetched(ref: ThreadRef): number {
    const sql = `SELECT max(0, ${UNSTORED} - coalesce((SELECT passed_over FROM places WHERE ${THIS_PLACE}), 0)) AS count`;
    return this.#db.one<{ count: number }>(sql, bind(ref)).count;
  }

  /** Stops counting the replies that are not stored, since a board may count some that it never sends. */
  passOverUnfetched(ref: ThreadRef): void {
    this.#db.run(`UPDATE places SET passed_over = ${UNSTORED} WHERE ${THIS_PLACE}`, bind(ref));
  }

  /** Call it when a thread has changed: replies that were passed over may have arrived, and now count by themselves. */
  noteFetched(ref: ThreadRef): void {
    const sql = `UPDATE places SET passed_over = min(passed_over, ${UNSTORED}) WHERE ${THIS_PLACE} AND passed_over > 0`;
    this.#db.run(sql, bind(ref));
  }

  /** The ids of the posts that have been read, whether or not they are still stored. */
  readPosts(ref: ThreadRef): string[] {
    const sql = `SELECT post FROM seen_posts WHERE place_id = ${PLACE_ID} AND read`;
    return this.#db.all<{ post: string }>(sql, bind(ref)).map(({ post }) => post);
  }

  unreadPosts(ref: ThreadRef): string[] {
    const sql = `SELECT key FROM posts WHERE thread_id = ${THREAD_ID}
      AND NOT EXISTS (SELECT 1 FROM seen_posts WHERE place_id = ${PLACE_ID} AND post = key AND read)`;
    return this.#db.all<{ key: string }>(sql, bind(ref)).map(({ key }) => key);
  }

  /** Marks a post as announced, and returns whether it had been neither read nor announced. */
  markAnnounced(ref: ThreadRef, post: string): boolean {
    return this.#db.run('INSERT OR IGNORE INTO seen_posts VALUES (@id, @post, 0)', { id: this.#ensure(ref), post }) > 0;
  }

  tabs(): Tabs | undefined {
    const row = this.#db.get<{ tabs: string }>('SELECT tabs FROM open_tabs');
    return row && tabsSchema.parse(JSON.parse(row.tabs));
  }

  saveTabs(tabs: Tabs): void {
    this.#db.run('REPLACE INTO open_tabs VALUES (1, @tabs)', { tabs: JSON.stringify(tabs) });
  }

  #ensure(ref: ThreadRef): number {
    const found = this.#db.get<{ id: number }>(`SELECT id FROM places WHERE ${THIS_PLACE}`, bind(ref));
    const insert = 'INSERT INTO places (site, board, thread) VALUES (@site, @board, @thread) RETURNING id';
    return (found ?? this.#db.one<{ id: number }>(insert, bind(ref))).id;
  }

  /** Forgets visits. The row of a live thread that the user unwatched stays, or a filter would watch it again. */
  #forget(which: string, bindings: Bindings): void {
    this.#db.run(
      `DELETE FROM places WHERE ${which} AND NOT ${IS_KEPT} AND (watched IS NULL OR ended NOT NULL)`,
      bindings,
    );
    this.#db.run(`UPDATE places SET visited_at = NULL WHERE ${which}`, bindings);
  }
}
