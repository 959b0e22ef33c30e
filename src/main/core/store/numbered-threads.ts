import type { Post } from '#shared/model/post';
import type { BoardRef } from '#shared/model/refs';
import { BOARD_ID } from './boards';
import type { Database } from './database';
import { SELECT_POSTS, postOfRow, type PostRow } from './post-rows';

export interface NumberedThread {
  id: number;
  key: string;
  number: number;
  opId: number;
  revision: number;
  bumpedAt: number;
  pinned: number;
  locked: number;
  /** 1 if the thread is archived, or gone from its board. */
  ended: number;
}

/** A thread's counts of replies and of replies with files. Neither includes the opening post. */
export interface ReplyCounts {
  replies: number;
  images: number;
}

/** The thread `t` of the post `p`, if it is saved, and its opening post `op`. */
const SAVED_THREAD = `CROSS JOIN threads t ON t.id = p.thread_id CROSS JOIN saved_threads s ON s.thread_id = t.id
  CROSS JOIN posts op ON (op.board_id, op.key) = (t.board_id, t.key)`;
const COLUMNS = `t.id, t.key, p.number, p.id AS opId, s.revision, t.bumped_at AS bumpedAt, t.pinned, t.locked,
  t.archived OR t.gone AS ended`;
/** A purged post's number is handed out again, and then means the later post. */
const LATEST_FIRST = 't.gone, p.kept, p.timestamp DESC, p.id DESC';

const hiddenPosts = (parts: string): string => `(SELECT x.id FROM hidden_parts h CROSS JOIN posts x
  ON x.board_id = ${BOARD_ID} AND x.key = h.post WHERE (h.site, h.board) = (@site, @board) AND h.part IN (${parts}))`;

/** One board's saved threads, by the numbers of their posts. */
export class NumberedThreads {
  readonly #db: Database;
  readonly #board: BoardRef;

  constructor(db: Database, { site, board }: BoardRef) {
    this.#db = db;
    this.#board = { site, board };
  }

  /** A value that changes whenever a thread is saved, deleted or revised, or `undefined` if none is saved. */
  revision(): string | undefined {
    const sql = `SELECT count(*) || ':' || sum(revision) AS revision
      FROM threads t JOIN saved_threads ON thread_id = t.id WHERE board_id = ${BOARD_ID}`;
    return this.#db.one<{ revision: string | null }>(sql, this.#board).revision ?? undefined;
  }

  /** The saved threads, one for each number: those that are still pinned, and then the rest in bump order. */
  all(): NumberedThread[] {
    const rows = this.#db.all<NumberedThread>(
      `SELECT ${COLUMNS} FROM threads t CROSS JOIN saved_threads s ON s.thread_id = t.id
         CROSS JOIN posts p ON (p.board_id, p.key) = (t.board_id, t.key)
       WHERE t.board_id = ${BOARD_ID} AND p.number NOT NULL ORDER BY ${LATEST_FIRST}`,
      this.#board,
    );
    const isOnTop = ({ pinned, ended }: NumberedThread): number => Number(pinned && !ended);
    return [...new Map(rows.toReversed().map((row) => [row.number, row])).values()].sort(
      (a, b) => isOnTop(b) - isOnTop(a) || b.bumpedAt - a.bumpedAt || b.number - a.number,
    );
  }

  get(number: number): NumberedThread | undefined {
    return this.#db.get<NumberedThread>(
      `SELECT ${COLUMNS} FROM posts p ${SAVED_THREAD}
       WHERE p.board_id = ${BOARD_ID} AND p.number = @number AND p.id = op.id ORDER BY ${LATEST_FIRST}`,
      { ...this.#board, number },
    );
  }

  /** The number of the thread that has the post with this number. */
  holdingNumber(number: number): number | undefined {
    return this.#holding('posts p', 'p.number = @value', number);
  }

  holdingPost(id: string): number | undefined {
    return this.#holding('posts p', 'p.key = @value', id);
  }

  /** The number of the thread that has a file of this name on its site. No index has that, so it scans every link. */
  holdingFile(stem: string): number | undefined {
    return this.#holding('attachments a CROSS JOIN posts p ON p.id = a.post_id', 'instr(a.url, @value)', `/${stem}.`);
  }

  /** The threads' opening posts, by thread key. */
  openers(threads: readonly NumberedThread[]): Map<string, Post> {
    const rows = this.#db.all<PostRow>(`${SELECT_POSTS} WHERE p.id IN (SELECT value FROM json_each(@ids))`, {
      ids: JSON.stringify(threads.map(({ opId }) => opId)),
    });
    return new Map(rows.map((row) => [row.key, postOfRow(row)]));
  }

  /** Reply counts by thread key, from SQL alone. They leave out what was hidden by hand, but apply no filter. */
  counts(threads: readonly NumberedThread[]): Map<string, ReplyCounts> {
    const replies = `p.thread_id = t.id AND p.number NOT NULL AND p.id != t.opId`;
    const rows = this.#db.all<ReplyCounts & { key: string }>(
      `SELECT t.key,
         (SELECT count(DISTINCT number) FROM posts p WHERE ${replies} AND p.id NOT IN ${hiddenPosts("'post'")}) AS replies,
         (SELECT count(DISTINCT p.id) FROM posts p CROSS JOIN attachments a ON a.post_id = p.id
          WHERE ${replies} AND a.kind != 'link' AND p.id NOT IN ${hiddenPosts("'post', 'file'")}) AS images
       FROM (SELECT value ->> 0 AS id, value ->> 1 AS opId, value ->> 2 AS key FROM json_each(@threads)) t`,
      { ...this.#board, threads: JSON.stringify(threads.map(({ id, opId, key }) => [id, opId, key])) },
    );
    return new Map(rows.map(({ key, ...counts }) => [key, counts]));
  }

  #holding(posts: string, condition: string, value: string | number): number | undefined {
    const sql = `SELECT op.number FROM ${posts} ${SAVED_THREAD}
      WHERE p.board_id = ${BOARD_ID} AND ${condition} AND op.number NOT NULL ORDER BY ${LATEST_FIRST}`;
    return this.#db.get<{ number: number }>(sql, { ...this.#board, value })?.number;
  }
}
