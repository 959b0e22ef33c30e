import type { Doubts, PostRecord, RepliesRecord, ThreadRecord } from '#common/records';
import type { Database } from './database';
import { EXPECTED_SECONDS, stopExpectingOvertaken } from './expected-posts';
import { hasUsableCopy, mergePost, rewritePost, writePost, writeProof, type PostHome } from './post-writer';
import type { SavedThreads } from './saved-threads';

/** What a write did to one thread, in post ids. Both lists are empty if only the thread's own state changed. */
export interface ThreadChange {
  thread: string;
  changed: string[];
  removed: string[];
}

/** A saved thread keeps the replies that rolled off its cap, unmarked, since nobody deleted them. */
const UNLISTED_REPLIES = `thread_id = @threadId AND key != @thread AND coalesce(expected_until, 0) <= @now
  AND key NOT IN (SELECT value FROM json_each(@listed)) AND (@below IS NULL OR number < @below)
  AND (@before IS NULL OR timestamp >= @before) AND NOT coalesce(number < (
    SELECT rolled_below FROM threads WHERE id = @threadId AND id IN (SELECT thread_id FROM saved_threads)), 0)`;

function openedBy(op: PostRecord): ThreadRecord {
  return { op, replyCount: 0, bumpedAt: op.timestamp, pinned: false, locked: false, archived: false };
}

/** Writes what sites have read. Each method is one transaction, and reports what it changed. */
export class ThreadWriter {
  readonly #db: Database;
  readonly #saved: SavedThreads;

  constructor(db: Database, saved: SavedThreads) {
    this.#db = db;
    this.#saved = saved;
  }

  /** Writes a board's whole list of threads. Any other stored thread is marked gone, unless `doubts` spares it. */
  listing(
    boardId: number,
    threads: readonly ThreadRecord[],
    now: number,
    { spared, before }: Doubts = { spared: [] },
  ): ThreadChange[] {
    return this.#db.transaction(() => {
      const changes = threads.flatMap((thread) => this.#writeThread(boardId, thread, null) ?? []);
      const gone = this.#db.all<{ key: string }>(
        `UPDATE threads AS t SET gone = 1
         WHERE board_id = @boardId AND NOT gone AND key NOT IN (SELECT value FROM json_each(@listed))
           AND NOT EXISTS (SELECT 1 FROM posts p WHERE p.board_id = @boardId AND p.key = t.key
             AND (expected_until > @now OR timestamp < @before))
         RETURNING key`,
        {
          boardId,
          now,
          before: before || null,
          listed: JSON.stringify([...spared, ...threads.map(({ op }) => op.id)]),
        },
      );
      return [...changes, ...gone.map(({ key }) => ({ thread: key, changed: [], removed: [] }))].map((change) =>
        this.#finish(boardId, change),
      );
    });
  }

  /** Writes one thread that was read by itself. */
  thread(boardId: number, thread: ThreadRecord): ThreadChange | undefined {
    return this.#db.transaction(() => {
      const change = this.#writeThread(boardId, thread, null);
      return change && this.#finish(boardId, change);
    });
  }

  replies(
    boardId: number,
    { thread, revision, replies, proof, judgesBelow, rolledBelow, doubts }: RepliesRecord,
    now: number,
  ): ThreadChange | undefined {
    return this.#db.transaction(() => {
      const home = this.#home(boardId, thread);
      if (!home) return undefined;
      const { threadId } = home;
      const changed = replies.filter((reply) => writePost(this.#db, home, reply)).map(({ id }) => id);
      if (proof !== undefined) writeProof(this.#db, boardId, thread, proof);
      if (rolledBelow !== undefined)
        this.#db.run('UPDATE threads SET rolled_below = @rolledBelow WHERE id = @threadId', { threadId, rolledBelow });
      if (revision) stopExpectingOvertaken(this.#db, threadId, replies);
      const unlisted = {
        threadId,
        thread,
        now,
        below: judgesBelow ?? null,
        before: doubts?.before || null,
        listed: JSON.stringify([...(doubts?.spared ?? []), ...replies.map(({ id }) => id)]),
      };
      // An empty list of replies that nothing has judged may be a board's error, so it removes none from a saved thread.
      const isSuspect = replies.length === 0 && judgesBelow === undefined;
      const keeps = home.keepsRemoved || (isSuspect && this.#saved.has(threadId));
      const keys = this.#db
        .all<{ key: string }>(
          keeps
            ? `UPDATE posts SET kept = 1, removed_by = 'unknown', digest = '', expected_until = NULL
               WHERE ${UNLISTED_REPLIES} AND removed_by IS NULL AND marks ->> '$.archiveCopy' IS NULL RETURNING key`
            : `DELETE FROM posts WHERE ${UNLISTED_REPLIES} AND NOT kept RETURNING key`,
          unlisted,
        )
        .map(({ key }) => key);
      // While a reply is still expected, what is stored matches no revision, so the thread will be read again.
      this.#db.run(
        `UPDATE threads SET replies_revision = iif(
           EXISTS (SELECT 1 FROM posts WHERE thread_id = @threadId AND expected_until NOT NULL), '', @revision)
         WHERE id = @threadId AND @revision NOT NULL`,
        { threadId, revision: revision ?? null },
      );
      if (revision) this.#saved.stopFollowingIfArchived(threadId);
      return this.#finish(
        boardId,
        keeps ? { thread, changed: [...changed, ...keys], removed: [] } : { thread, changed, removed: keys },
      );
    });
  }

  /** Erases an unsaved thread that is gone, leaving only an empty opening post. */
  erase(boardId: number, op: PostRecord): ThreadChange {
    return this.#db.transaction(() => {
      const bindings = { threadId: this.#home(boardId, op.id)?.threadId ?? null, op: op.id };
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

  /** Takes a purged reply out of an unsaved thread, with the opening post's proof, which may have a copy of it. */
  eraseReply(boardId: number, thread: string, reply: string): ThreadChange {
    return this.#db.transaction(() => {
      const bindings = { boardId, thread, reply };
      this.#db.run('DELETE FROM posts WHERE board_id = @boardId AND key = @reply', bindings);
      this.#db.run(
        'DELETE FROM proofs WHERE post_id = (SELECT id FROM posts WHERE board_id = @boardId AND key = @thread)',
        bindings,
      );
      this.#db.run(`UPDATE threads SET replies_revision = '' WHERE board_id = @boardId AND key = @thread`, bindings);
      return this.#finish(boardId, { thread, changed: [], removed: [reply] });
    });
  }

  /** Writes the opening post that a board still gives for a deleted or removed thread, and marks the thread gone. */
  withdrawn(boardId: number, op: PostRecord): ThreadChange {
    return this.#db.transaction(() => {
      const home = this.#home(boardId, op.id);
      if (home) writePost(this.#db, home, op);
      else this.#writeThread(boardId, openedBy(op), null);
      return { ...this.gone(boardId, op.id), changed: [op.id] };
    });
  }

  gone(boardId: number, thread: string): ThreadChange {
    return this.#db.transaction(() => {
      this.#db.run('UPDATE threads SET gone = 1 WHERE board_id = @boardId AND key = @thread', { boardId, thread });
      return this.#finish(boardId, { thread, changed: [], removed: [] });
    });
  }

  /** Writes a post that the board has just accepted, so that its author sees it before the board lists it. */
  accepted(boardId: number, thread: string, post: PostRecord, now: number, bumpLimit?: number): ThreadChange {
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
          `UPDATE threads SET reply_count = reply_count + 1, replies_revision = iif(replies_revision IS NULL, NULL, ''),
             bumped_at = iif(reply_count >= @bumpLimit, bumped_at, max(bumped_at, @at)) WHERE id = @threadId`,
          { threadId: home.threadId, at: post.sage ? 0 : post.timestamp, bumpLimit: bumpLimit ?? null },
        );
      }
      return this.#finish(boardId, change);
    });
  }

  /** Merges an imported thread. It may be older than what is stored, so it only adds posts and refills emptied ones. */
  imported(boardId: number, thread: ThreadRecord, replies: readonly PostRecord[], isWhole = true): ThreadChange {
    return this.#db.transaction(() => {
      const key = thread.op.id;
      if (!this.#home(boardId, key)) {
        this.#writeState(boardId, thread);
        // Mark the thread gone if its board was read after the thread began, since that read would have stored it.
        this.#db.run(
          `UPDATE threads SET gone = coalesce((SELECT read_at > @timestamp FROM boards WHERE id = @boardId), 0)
           WHERE board_id = @boardId AND key = @key`,
          { boardId, key, timestamp: thread.op.timestamp },
        );
      }
      const home = this.#home(boardId, key);
      const changed = [thread.op, ...replies]
        .filter((post) => home && mergePost(this.#db, home, post))
        .map(({ id }) => id);
      // A mere preview leaves a thread incomplete.
      if (changed.length > 0)
        this.#db.run(
          `UPDATE threads SET replies_revision = iif(@isWhole OR replies_revision NOT NULL, '', NULL),
             bumped_at = max(bumped_at, @bumpedAt), reply_count = max(reply_count, @replyCount,
               (SELECT count(*) - 1 FROM posts WHERE thread_id = threads.id AND removed_by IS NULL))
           WHERE board_id = @boardId AND key = @key`,
          { boardId, key, isWhole: Number(isWhole), replyCount: thread.replyCount, bumpedAt: thread.bumpedAt },
        );
      return this.#finish(boardId, { thread: key, changed, removed: [] });
    });
  }

  /** Writes what an archive has supplied for a stored thread: new replies, and posts that have gained a file. */
  supplied(boardId: number, thread: string, posts: readonly PostRecord[], isWhole: boolean): ThreadChange {
    return this.#db.transaction(() => {
      const home = this.#home(boardId, thread);
      if (!home) return { thread, changed: [], removed: [] };
      for (const post of posts) rewritePost(this.#db, home, post);
      this.#db.run(
        `UPDATE threads SET replies_revision = coalesce(replies_revision, iif(@isWhole, '', NULL)),
           reply_count = max(reply_count, (SELECT count(*) - 1 FROM posts WHERE thread_id = @id AND removed_by IS NULL))
         WHERE id = @id`,
        { id: home.threadId, isWhole: Number(isWhole) },
      );
      return this.#finish(boardId, { thread, changed: posts.map(({ id }) => id), removed: [] });
    });
  }

  /** Gives emptied posts their content back, if their thread keeps what its board removes. */
  refill(boardId: number, thread: string, kept: readonly PostRecord[]): void {
    this.#db.transaction(() => {
      const home = this.#home(boardId, thread);
      if (!home?.keepsRemoved) return;
      const changed = kept.filter((post) => mergePost(this.#db, home, post)).map(({ id }) => id);
      this.#finish(boardId, { thread, changed, removed: [] });
    });
  }

  /** Stops waiting for the board to list a post, because it has been deleted or moderated in the meantime. */
  stopExpecting(boardId: number, post: string): void {
    const sql = 'UPDATE posts SET expected_until = 0 WHERE board_id = @boardId AND key = @post AND expected_until > 0';
    this.#db.run(sql, { boardId, post });
  }

  #finish(boardId: number, change: ThreadChange): ThreadChange {
    const thread = this.#db.get<{ id: number }>(
      `UPDATE threads AS t SET used_at = unixepoch(), bytes = (
         SELECT coalesce(sum(octet_length(text) + coalesce(octet_length(proof), 0)), 0)
         FROM posts p LEFT JOIN proofs ON post_id = p.id WHERE thread_id = t.id)
       WHERE board_id = @boardId AND key = @key RETURNING id`,
      { boardId, key: change.thread },
    );
    if (thread) this.#saved.catchUp(thread.id);
    return change;
  }

  #home(boardId: number, thread: string): PostHome | undefined {
    const row = this.#db.get<{ id: number }>('SELECT id FROM threads WHERE board_id = @boardId AND key = @thread', {
      boardId,
      thread,
    });
    return row && { boardId, threadId: row.id, keepsRemoved: this.#saved.keepsRemoved(row.id) };
  }

  /** Writes a thread's counts and flags, and returns whether that changed anything. */
  #writeState(boardId: number, thread: ThreadRecord): boolean {
    const { op, replyCount, bumpedAt, fileCount = 0 } = thread;
    const flags = { pinned: Number(thread.pinned), locked: Number(thread.locked), archived: Number(thread.archived) };
    const changes = this.#db.run(
      `INSERT INTO threads (board_id, key, reply_count, bumped_at, pinned, locked, archived, stated_files)
       VALUES (@boardId, @key, @replyCount, @bumpedAt, @pinned, @locked, @archived, @fileCount)
       ON CONFLICT (board_id, key) DO UPDATE SET reply_count = @replyCount, bumped_at = @bumpedAt, pinned = @pinned,
         locked = @locked, archived = @archived, gone = 0, stated_files = @fileCount
       WHERE (reply_count, bumped_at, pinned, locked, archived, gone, stated_files)
         != (@replyCount, @bumpedAt, @pinned, @locked, @archived, 0, @fileCount)`,
      { boardId, key: op.id, replyCount, bumpedAt, fileCount, ...flags },
    );
    return changes > 0;
  }

  #writeThread(boardId: number, thread: ThreadRecord, expectedUntil: number | null): ThreadChange | undefined {
    const { op } = thread;
    if (op.unusable !== undefined && hasUsableCopy(this.#db, boardId, op.id)) return undefined;
    const stateChanged = this.#writeState(boardId, thread);
    const home = this.#home(boardId, op.id);
    const opChanged = home !== undefined && writePost(this.#db, home, op, expectedUntil);
    if (!opChanged && !stateChanged) return undefined;
    return { thread: op.id, changed: opChanged ? [op.id] : [], removed: [] };
  }
}
