import { LIMITS } from '#shared/model/limits';
import type { BoardTables } from '../internals';
import type { History, PurgedPost, ScannedPost } from '../stored-types';
import { IS_BY_POSTER, IS_SHOWN, posterValues, scanPosts } from './post-scan';

// What a board knows of its posters. A post that staff have taken down, or its author has deleted, earns no history.

const MOST_REGULARS = 100_000;

const SHOWN = `SELECT insertedAt AS firstAt FROM comments c
  WHERE ${IS_BY_POSTER} AND ${IS_SHOWN}`;
const HISTORY = `SELECT count(*) AS posts, total(firstAt > @now - 3600) AS postsInLastHour,
    total(firstAt <= @now - ${LIMITS.regularAfterSeconds}) AS proofs
  FROM (${SHOWN} UNION ALL SELECT firstAt FROM fiveleaf_regulars WHERE poster = @poster)`;

export function historyOf({ _db: db }: BoardTables, poster: string, now: number): History {
  const row = db
    .prepare<[object], { posts: number; postsInLastHour: number; proofs: number }>(HISTORY)
    .get({ ...posterValues(poster), now });
  return {
    hasPosted: Boolean(row?.posts),
    isRegular: Boolean(row?.proofs),
    postsInLastHour: row?.postsInLastHour ?? 0,
  };
}

/** Gives nothing for a poster whose first post the manager has purged since. */
export function firstPostOf(
  { _db: db }: BoardTables,
  poster: string,
): Pick<ScannedPost, 'position' | 'takenAt'> | undefined {
  const sql = `SELECT c.rowid AS position, insertedAt AS takenAt FROM comments c
    WHERE ${IS_BY_POSTER} AND NOT EXISTS (SELECT 1 FROM fiveleaf_regulars WHERE poster = @poster) ORDER BY c.rowid LIMIT 1`;
  return db.prepare<[object], Pick<ScannedPost, 'position' | 'takenAt'>>(sql).get(posterValues(poster));
}

/** Call this before the manager purges a thread, so that its posters keep their history. */
export function rememberPosters(tables: BoardTables, thread: string): void {
  const db = tables._db;
  const sql = `INSERT INTO fiveleaf_regulars VALUES (@poster, @takenAt, @takenAt)
    ON CONFLICT DO UPDATE SET firstAt = min(firstAt, @takenAt), lastAt = max(lastAt, @takenAt)`;
  for (const { poster, takenAt, isShown } of scanPosts(tables, { under: thread }))
    if (isShown) db.prepare(sql).run({ poster, takenAt });
  db.prepare(
    'DELETE FROM fiveleaf_regulars WHERE lastAt < (SELECT lastAt FROM fiveleaf_regulars ORDER BY lastAt DESC LIMIT 1 OFFSET ?)',
  ).run(MOST_REGULARS);
}

/** Keeps a post's number for the log and, if `keepsPoster`, its poster for a later ban. Nothing of its content stays. */
export function notePurged({ _db: db }: BoardTables, post: ScannedPost, keepsPoster: boolean): void {
  const { id, number = null, thread, poster } = post;
  const sql = 'INSERT OR REPLACE INTO fiveleaf_purged VALUES (?, ?, ?, ?)';
  db.prepare(sql).run(id, number, Number(id === thread), keepsPoster ? poster : null);
}

/** A post that was purged before the board kept such notes is still known by a ban that was given for it. */
export function findPurged({ _db: db }: BoardTables, idOrNumber: string | number): PurgedPost | undefined {
  const noted = db
    .prepare<[string | number], { id: string; number: number | null; isThread: number; poster: string | null }>(
      `SELECT cid AS id, number, isThread, poster FROM fiveleaf_purged WHERE ${typeof idOrNumber === 'number' ? 'number' : 'cid'} = ?`,
    )
    .get(idOrNumber);
  const id = noted?.id ?? String(idOrNumber);
  const banned =
    'SELECT targetAuthorSignerAddress FROM commentModerations WHERE commentCid = ? ORDER BY 1 DESC LIMIT 1';
  const poster = noted?.poster ?? db.prepare<[string], string | null>(banned).pluck().get(id) ?? undefined;
  if (!noted && poster === undefined) return undefined;
  return { id, number: noted?.number ?? undefined, isThread: noted && noted.isThread === 1, poster };
}
