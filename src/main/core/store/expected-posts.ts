import type { BoardRef } from '#shared/model/refs';
import type { PostRecord } from '#common/records';
import { BOARD_ID } from './boards';
import type { Database } from './database';

// The user's posts that a board has accepted, which are stored and shown before it lists them.

/** How long an accepted post is kept while the board does not list it. After that it counts as purged. */
export const EXPECTED_SECONDS = 120;

export interface ExpectedPost {
  id: string;
  thread: string;
  timestamp: number;
  /** When the board should have listed it, in Unix seconds. */
  dueAt: number;
}

/** The query starts from the user's posts, since a board may have a million others. */
export function expectedPosts(db: Database, { site, board }: BoardRef): ExpectedPost[] {
  const { boardId } = db.one<{ boardId: number | null }>(`SELECT ${BOARD_ID} AS boardId`, { site, board });
  return db.all(
    `SELECT p.key AS id, t.key AS thread, p.timestamp,
       coalesce(nullif(p.expected_until, 0), p.timestamp + ${EXPECTED_SECONDS}) AS dueAt
     FROM own_posts o CROSS JOIN posts p ON p.board_id = @boardId AND p.key = o.post
       CROSS JOIN threads t ON t.id = p.thread_id WHERE p.expected_until NOT NULL AND NOT t.gone`,
    { boardId },
  );
}

/**
 * Stops waiting for the thread's replies that a listed reply came after, since their board would have listed them too.
 * A purged post's number is used again, so an equal number counts, and the later time rules out an old record.
 */
export function stopExpectingOvertaken(db: Database, threadId: number, listed: readonly PostRecord[]): void {
  const expected = db.all<{ id: number; number: number; timestamp: number }>(
    `SELECT p.id, number, timestamp FROM posts p JOIN threads t ON t.id = thread_id
     WHERE thread_id = @threadId AND expected_until > 0 AND number NOT NULL AND p.key != t.key`,
    { threadId },
  );
  for (const { id, number, timestamp } of expected) {
    if (listed.some((post) => (post.number ?? 0) >= number && post.timestamp > timestamp))
      db.run('UPDATE posts SET expected_until = 0 WHERE id = @id', { id });
  }
}
