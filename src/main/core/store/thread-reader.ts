import type { Post } from '#shared/model/post';
import type { BoardRef, ThreadRef } from '#shared/model/refs';
import { comparePosts, INDEX_REPLIES, type ListedThread, type Thread, type ThreadView } from '#shared/model/thread';
import type { Anchor } from '#shared/model/watching';
import { BOARD_ID } from './boards';
import type { Database } from './database';
import { SELECT_POSTS, toFound, postOfRow, type FoundPost, type PostRow } from './post-rows';

interface ThreadRow {
  id: number;
  key: string;
  board_id: number;
  reply_count: number;
  file_count: number;
  bumped_at: number;
  pinned: number;
  locked: number;
  archived: number;
  gone: number;
  replies_revision: string | null;
  saved: number;
}

export interface Standing {
  id: string;
  archived: number;
  saved: number;
  following: number;
  /** What a web site's list said of the thread when it was last read whole. */
  listedAs: string | null;
}

const SELECT_THREADS = `
  SELECT t.*, t.id IN (SELECT thread_id FROM saved_threads) AS saved,
    max(stated_files, (SELECT count(*) FROM posts p JOIN attachments a ON a.post_id = p.id
      WHERE p.thread_id = t.id AND p.key != t.key AND a.kind != 'link')) AS file_count
  FROM threads t WHERE t.board_id = ${BOARD_ID}`;

/** The opening post and the last replies of each of these threads. One query costs a tenth of one for each thread. */
const PREVIEWS = `${SELECT_POSTS} WHERE p.id IN (
  SELECT op.id FROM json_each(@ids) CROSS JOIN threads s ON s.id = value
    CROSS JOIN posts op ON op.board_id = s.board_id AND op.key = s.key
  UNION ALL SELECT reply.id FROM json_each(@ids) CROSS JOIN threads s ON s.id = value
    CROSS JOIN posts reply ON reply.id IN (SELECT id FROM posts WHERE thread_id = s.id AND key != s.key
      AND removed_by IS NULL ORDER BY number DESC LIMIT ${INDEX_REPLIES}))`;

/** Timestamps are whole seconds, so on a busy board the newest shown post breaks ties, as it does for the manager. */
const BUMP_ORDER = `pinned DESC, bumped_at DESC,
  (SELECT max(number) FROM posts WHERE thread_id = t.id AND removed_by IS NULL) DESC`;

/** Everything that views and commands ask about stored threads. */
export class ThreadReader {
  readonly #db: Database;

  constructor(db: Database) {
    this.#db = db;
  }

  listed({ site, board }: BoardRef): ListedThread[] {
    const rows = this.#db.all<ThreadRow>(`${SELECT_THREADS} AND NOT gone ORDER BY ${BUMP_ORDER}`, { site, board });
    const previews = this.#db.all<PostRow>(PREVIEWS, { ids: JSON.stringify(rows.map(({ id }) => id)) });
    const byThread = Map.groupBy(previews, ({ thread_key }) => thread_key);
    return rows.map((row) => {
      const posts = (byThread.get(row.key) ?? []).map(postOfRow);
      const op = posts.find(({ id }) => id === row.key);
      return { ...this.#toThread(row, op), lastReplies: posts.filter((post) => post !== op).sort(comparePosts) };
    });
  }

  /** As `listed`, in no order and without replies. */
  catalog({ site, board }: BoardRef): Thread[] {
    return this.#db.all<ThreadRow>(`${SELECT_THREADS} AND NOT gone`, { site, board }).map((row) => this.#toThread(row));
  }

  thread(ref: ThreadRef): Thread | undefined {
    const row = this.#row(ref);
    return row && this.#toThread(row);
  }

  view(ref: ThreadRef): ThreadView {
    const row = this.#row(ref);
    if (!row) return { posts: [] };
    const thread = this.#toThread(row);
    const sql = `${SELECT_POSTS} WHERE p.thread_id = @id AND p.key != t.key ORDER BY p.id`;
    const replies = this.#db.all<PostRow>(sql, { id: row.id }).map(postOfRow).sort(comparePosts);
    return { thread, posts: [thread.op, ...replies] };
  }

  /** The anchor or, if its post is no longer stored, the last post before it. */
  nearest({ site, board, thread }: ThreadRef, anchor: Anchor): Anchor | undefined {
    const found = this.#db.get<{ key: string }>(
      `SELECT key FROM posts WHERE thread_id = (SELECT id FROM threads WHERE board_id = ${BOARD_ID} AND key = @thread)
         AND (key = @post OR number < @number) ORDER BY key = @post DESC, number DESC LIMIT 1`,
      { site, board, thread, post: anchor.postId, number: anchor.number ?? 0 },
    );
    return found?.key === anchor.postId ? anchor : found && { postId: found.key, offset: 0 };
  }

  /** The stored posts with these ids, oldest first. */
  byIds(ref: BoardRef, posts: readonly string[]): Post[] {
    return this.#find(ref, 'p.key IN (SELECT value FROM json_each(@value)) ORDER BY p.id', JSON.stringify(posts))
      .map(({ post }) => post)
      .sort(comparePosts);
  }

  /** The ids of the threads that a newer one can push off the board, in bump order. */
  bumpOrder({ site, board }: BoardRef): string[] {
    const sql = `SELECT key FROM threads t WHERE board_id = ${BOARD_ID} AND NOT (gone OR archived OR pinned) ORDER BY ${BUMP_ORDER}`;
    return this.#db.all<{ key: string }>(sql, { site, board }).map(({ key }) => key);
  }

  /** The threads of the board's index, in its order, each with its opening post's number. */
  indexOrder({ site, board }: BoardRef): { id: string; number: number | null }[] {
    const sql = `SELECT key AS id, (SELECT number FROM posts WHERE board_id = t.board_id AND key = t.key) AS number
      FROM threads t WHERE board_id = ${BOARD_ID} AND NOT (gone OR archived) ORDER BY ${BUMP_ORDER}`;
    return this.#db.all(sql, { site, board });
  }

  /** The threads that are not gone, without their posts. */
  standings({ site, board }: BoardRef): Standing[] {
    return this.#db.all(
      `SELECT key AS id, archived, s.thread_id NOT NULL AS saved, coalesce(following, 0) AS following,
         iif(replies_revision != '', listed_as, NULL) AS listedAs
       FROM threads t LEFT JOIN saved_threads s ON s.thread_id = t.id WHERE board_id = ${BOARD_ID} AND NOT gone`,
      { site, board },
    );
  }

  byId(ref: BoardRef, post: string): FoundPost | undefined {
    return this.#find(ref, 'p.key = @value', post)[0];
  }

  /** Finds a post by number. A purged post's number can be reused, so a listed thread wins over one that is gone. */
  byNumber(ref: BoardRef, number: number): FoundPost | undefined {
    const id = this.idOfNumber(ref, number);
    return id === undefined ? undefined : this.byId(ref, id);
  }

  idOfNumber({ site, board }: BoardRef, number: number): string | undefined {
    const sql = `SELECT p.key FROM posts p JOIN threads t ON t.id = p.thread_id
      WHERE p.board_id = ${BOARD_ID} AND p.number = @number ORDER BY t.gone, p.kept, p.id DESC LIMIT 1`;
    return this.#db.get<{ key: string }>(sql, { site, board, number })?.key;
  }

  /** The thread's replies with this timestamp or, if no thread is given, the board's opening posts with it. */
  writtenAt({ site, board }: BoardRef, thread: string | undefined, timestamp: number): Post[] {
    const sql = `${SELECT_POSTS} WHERE t.board_id = ${BOARD_ID} AND p.timestamp = @timestamp AND `;
    const rows = thread
      ? this.#db.all<PostRow>(`${sql} t.key = @thread AND p.key != t.key`, { site, board, timestamp, thread })
      : this.#db.all<PostRow>(`${sql} p.board_id = t.board_id AND p.key = t.key`, { site, board, timestamp });
    return rows.map(postOfRow);
  }

  /** For each listed thread whose replies are all stored, the revision that they have. */
  revisions({ site, board }: BoardRef): Record<string, string> {
    const rows = this.#db.all<{ key: string; replies_revision: string }>(
      `SELECT key, replies_revision FROM threads WHERE board_id = ${BOARD_ID} AND NOT gone AND replies_revision NOT NULL`,
      { site, board },
    );
    return Object.fromEntries(rows.map((row) => [row.key, row.replies_revision]));
  }

  /** The signed records of a post, as JSON. */
  proof({ site, board }: BoardRef, post: string): string | undefined {
    const sql = `SELECT proof FROM posts JOIN proofs ON post_id = id WHERE board_id = ${BOARD_ID} AND key = @post`;
    return this.#db.get<{ proof: string }>(sql, { site, board, post })?.proof;
  }

  /** The signed edits of a post that a later edit has replaced. */
  earlierEdits({ site, board }: BoardRef, post: string): unknown[] {
    const sql = `SELECT e.value ->> '$.proof' AS proof FROM posts p, json_each(p.marks, '$.edited.earlier') e
      WHERE p.board_id = ${BOARD_ID} AND p.key = @post AND proof NOT NULL`;
    return this.#db.all<{ proof: string }>(sql, { site, board, post }).map(({ proof }) => JSON.parse(proof) as unknown);
  }

  /** The posts whose role depends on a name, as changes to announce. */
  withClaims({ site, board }: BoardRef): { thread: string; changed: string[]; removed: string[] }[] {
    const sql = `SELECT t.key AS thread, p.key AS post FROM threads t JOIN posts p ON p.thread_id = t.id
      WHERE t.board_id = ${BOARD_ID} AND NOT t.gone AND p.marks ->> '$.claim' NOT NULL`;
    return this.#db
      .all<{ thread: string; post: string }>(sql, { site, board })
      .map(({ thread, post }) => ({ thread, changed: [post], removed: [] }));
  }

  /** The posts that link to a file. */
  withMedia(id: string): FoundPost[] {
    const sql = `${SELECT_POSTS} WHERE p.id IN (SELECT post_id FROM attachments WHERE media_id = @id)`;
    return this.#db.all<PostRow>(sql, { id }).map(toFound);
  }

  #find({ site, board }: BoardRef, condition: string, value: string | number): FoundPost[] {
    return this.#db
      .all<PostRow>(`${SELECT_POSTS} WHERE p.board_id = ${BOARD_ID} AND ${condition}`, { site, board, value })
      .map(toFound);
  }

  #row({ site, board, thread }: ThreadRef): ThreadRow | undefined {
    return this.#db.get<ThreadRow>(`${SELECT_THREADS} AND t.key = @thread`, { site, board, thread });
  }

  #openingPost({ board_id: boardId, key }: ThreadRow): Post {
    return postOfRow(
      this.#db.one<PostRow>(`${SELECT_POSTS} WHERE p.board_id = @boardId AND p.key = @key`, { boardId, key }),
    );
  }

  #toThread(row: ThreadRow, op: Post = this.#openingPost(row)): Thread {
    return {
      op,
      replyCount: row.reply_count,
      fileCount: row.file_count,
      bumpedAt: row.bumped_at,
      pinned: row.pinned === 1,
      locked: row.locked === 1,
      archived: row.archived === 1,
      gone: row.gone === 1,
      complete: row.replies_revision !== null,
      saved: row.saved === 1,
    };
  }
}
