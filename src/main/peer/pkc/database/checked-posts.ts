import { diskFaultOf } from '#shared/model/disk-faults';
import type { BoardTables } from '../internals';

// Verifying every post of a large board takes seconds, so a table of ours lists the posts that have passed before.

export function createCheckedTable({ _db: db }: BoardTables): void {
  db.exec(
    'CREATE TABLE IF NOT EXISTS fiveleaf_checked (cid TEXT PRIMARY KEY REFERENCES comments (cid) ON DELETE CASCADE) WITHOUT ROWID',
  );
}

/** The cids of the posts that have not passed yet or, if `isThorough`, of all posts. */
export function postsToCheck({ _db: db }: BoardTables, isThorough: boolean): string[] {
  const sql = `SELECT cid FROM comments WHERE ? OR cid NOT IN (SELECT cid FROM fiveleaf_checked) ORDER BY rowid`;
  return db.prepare<[number], string>(sql).pluck().all(Number(isThorough));
}

export function markChecked({ _db: db }: BoardTables, cids: readonly string[]): void {
  const sql = `INSERT OR IGNORE INTO fiveleaf_checked SELECT cid FROM comments WHERE cid IN (SELECT value FROM json_each(?))`;
  try {
    db.prepare(sql).run(JSON.stringify(cids));
  } catch (error) {
    // A full disk must not get a stored post reported as refused. Without its mark, it is checked again at the next
    // start.
    if (!diskFaultOf(error)) throw error;
  }
}
