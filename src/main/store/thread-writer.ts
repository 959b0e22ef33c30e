import type { PostRecord, RepliesRecord, ThreadRecord } from '../sites/records';
import type { Database } from './database';
import { writePost, type PostHome } from './post-writer';

/** What a write did to one thread, in post ids. Both lists are empty if only the thread's own state changed. */
export interface ThreadChange {
  thread: string;
  changed: string[];
  removed: string[];
}

/** How long an accepted post is kept while the board does not list it. After that it counts as purged. */
const EXPECTED_SECONDS = 120;

function openedBy(op: PostRecord): ThreadRecord {
  return { op, replyCount: 0, bumpedAt: op.timestamp, pinned: false, locked: false, archived: false };
}

/** Writes what sites have read. Each method is one transaction, and reports what it changed. */
export class ThreadWriter {
  readonly #db: Database;

  constructor(db: Database) {
    this.#db = db;
  }

  /** `threads` is all that the board lists: any other stored thread is gone. */
  listing(boardId: number, threads: readonly ThreadRecord[], now: number): ThreadChange[] {
    return this.#db.transaction(() => {
      const changes = threads.flatMap((thread) => this.#writeThread(boardId, thread, null) ?? []);
      const gone = this.#db.all<{ key: string }>(
        `UPDATE threads AS t SET gone = 1
         WHERE board_id = @boardId AND NOT gone AND key NOT IN (SELECT value FROM json_each(@listed))
           AND NOT EXISTS (SELECT 1 FROM posts p WHERE p.board_id = @boardId AND p.key = t.key AND expected_until > @now)
         RETURNING key`,
        { boardId, now, listed: JSON.stringify(threads.map(({ op }) => op.id)) },
      );
      return [...changes, ...gone.map(({ key }) => ({ thread: key, changed: [], removed: [] }))];
    });
  }

  replies(boardId: number, { thread, revision, replies }: RepliesRecord, now: number): ThreadChange | undefined {
    return this.#db.transaction(() => {
      const home = this.#home(boardId, thread);
      if (!home) return undefined;
      const changed = replies.filter((reply) => writePost(this.#db, home, reply)).map(({ id }) => id);
      const removed = this.#db.all<{ key: string }>(
        `DELETE FROM posts WHERE thread_id = @threadId AND key != @thread AND coalesce(expected_until, 0) <= @now
           AND key NOT IN (SELECT value FROM json_each(@listed))
         RETURNING key`,
        { ...home, thread, now, listed: JSON.stringify(replies.map(({ id }) => id)) },
      );
      // While a reply is still expected, what is stored matches no revision, so the thread will be read again.
      this.#db.run(
        `UPDATE threads SET replies_revision = iif(
           EXISTS (SELECT 1 FROM posts WHERE thread_id = @threadId AND expected_until NOT NULL), '', @revision)
         WHERE id = @threadId`,
        { ...home, revision },
      );
      return { thread, changed, removed: removed.map(({ key }) => key) };
    });
  }

  /** Keeps of a thread that is gone only that it was there. */
  erase(boardId: number, op: PostRecord): ThreadChange {
    return this.#db.transaction(() => {
      const bindings = { ...this.#home(boardId, op.id), op: op.id };
      const removed = this.#db.all<{ key: string }>(
        'DELETE FROM posts WHERE thread_id = @threadId AND key != @op RETURNING key',
        bindings,
      );
      this.#db.run(`UPDATE threads SET reply_count = 0, replies_revision = '' WHERE id = @threadId`, bindings);
      const { id, number, timestamp } = op;
      const change = this.withdrawn(boardId, {
        id,
        number,
        timestamp,
        text: '',
        files: [],
        repliesTo: [],
        removal: { by: 'unknown' },
      });
      return { ...change, removed: removed.map(({ key }) => key) };
    });
  }

  /** A thread that was deleted or removed, of which the board still says that much. */
  withdrawn(boardId: number, op: PostRecord): ThreadChange {
    return this.#db.transaction(() => {
      const home = this.#home(boardId, op.id);
      if (home) writePost(this.#db, home, op);
      else this.#writeThread(boardId, openedBy(op), null);
      this.#db.run('UPDATE threads SET gone = 1 WHERE board_id = @boardId AND key = @key', { boardId, key: op.id });
      return { thread: op.id, changed: [op.id], removed: [] };
    });
  }

  /** A post that the board has just accepted, so that its author sees it before the board lists it. */
  accepted(boardId: number, thread: string, post: PostRecord, now: number): ThreadChange {
    return this.#db.transaction(() => {
      const change = { thread, changed: [post.id], removed: [] };
      const known = 'SELECT 1 FROM posts WHERE board_id = @boardId AND key = @key';
      if (this.#db.get(known, { boardId, key: post.id })) return change;
      const home = this.#home(boardId, thread);
      if (thread === post.id) {
        this.#writeThread(boardId, openedBy(post), now + EXPECTED_SECONDS);
        const complete = `UPDATE threads SET replies_revision = '' WHERE board_id = @boardId AND key = @thread`;
        this.#db.run(complete, { boardId, thread });
      } else if (home) {
        writePost(this.#db, home, post, now + EXPECTED_SECONDS);
        this.#db.run(
          'UPDATE threads SET reply_count = reply_count + 1, bumped_at = max(bumped_at, @at) WHERE id = @threadId',
          { ...home, at: post.timestamp },
        );
      }
      return change;
    });
  }

  /** Stops waiting for the board to list a post, because it has been deleted or moderated in the meantime. */
  stopExpecting(boardId: number, post: string): void {
    const sql = 'UPDATE posts SET expected_until = 0 WHERE board_id = @boardId AND key = @post AND expected_until > 0';
    this.#db.run(sql, { boardId, post });
  }

  #home(boardId: number, thread: string): PostHome | undefined {
    const sql = 'SELECT board_id AS boardId, id AS threadId FROM threads WHERE board_id = @boardId AND key = @thread';
    return this.#db.get<PostHome>(sql, { boardId, thread });
  }

  #writeThread(boardId: number, thread: ThreadRecord, expectedUntil: number | null): ThreadChange | undefined {
    const { op, replyCount, bumpedAt } = thread;
    const flags = { pinned: Number(thread.pinned), locked: Number(thread.locked), archived: Number(thread.archived) };
    const stateChanges = this.#db.run(
      `INSERT INTO threads (board_id, key, reply_count, bumped_at, pinned, locked, archived)
       VALUES (@boardId, @key, @replyCount, @bumpedAt, @pinned, @locked, @archived)
       ON CONFLICT (board_id, key) DO UPDATE SET reply_count = @replyCount, bumped_at = @bumpedAt, pinned = @pinned,
         locked = @locked, archived = @archived, gone = 0
       WHERE (reply_count, bumped_at, pinned, locked, archived, gone)
         != (@replyCount, @bumpedAt, @pinned, @locked, @archived, 0)`,
      { boardId, key: op.id, replyCount, bumpedAt, ...flags },
    );
    const home = this.#home(boardId, op.id);
    const opChanged = home !== undefined && writePost(this.#db, home, op, expectedUntil);
    if (!opChanged && stateChanges === 0) return undefined;
    return { thread: op.id, changed: opChanged ? [op.id] : [], removed: [] };
  }
}
