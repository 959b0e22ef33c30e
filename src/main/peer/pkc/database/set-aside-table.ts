import type { SetAside } from '#shared/model/set-aside';
import { nowInSeconds } from '#common/async/deadlines';
import { cidOfText } from '../../wire/cid-of-text';
import type { BoardTables } from '../internals';

// What a board cannot publish waits in a table of its own database, which pkc-js ignores and backups include.

/** Copies of rows from pkc-js's tables, by table name. */
export type Rows = Record<string, Record<string, unknown>[]>;

interface SetAsideRow extends Omit<SetAside, 'at'> {
  rows: Rows;
  /** The post that an edit is about. Purging that post purges the entry. */
  about?: string;
}

export function createSetAsideTable({ _db: db }: BoardTables): void {
  db.exec(`CREATE TABLE IF NOT EXISTS fiveleaf_set_aside (
      id TEXT PRIMARY KEY, kind TEXT NOT NULL, reason TEXT NOT NULL, at INTEGER NOT NULL, number INTEGER,
      text TEXT NOT NULL, replies INTEGER NOT NULL, rows TEXT NOT NULL, about TEXT REFERENCES comments (cid) ON DELETE CASCADE);
    CREATE INDEX IF NOT EXISTS fiveleaf_index_set_aside ON fiveleaf_set_aside (about)`);
}

/** An id in the form of a post's, for an entry that is not a post. */
export function idOf(rows: Rows): Promise<string> {
  return cidOfText(JSON.stringify(rows));
}

export function addEntry(
  { _db: db }: BoardTables,
  { id, kind, reason, number, text, replies, rows, about }: SetAsideRow,
): void {
  db.prepare('INSERT OR REPLACE INTO fiveleaf_set_aside VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)').run(
    id,
    kind,
    reason,
    nowInSeconds(),
    number ?? null,
    text.toWellFormed(),
    replies,
    JSON.stringify(rows),
    about ?? null,
  );
}

export function countEntries({ _db: db }: BoardTables): number {
  return db.prepare<[], number>('SELECT count(*) FROM fiveleaf_set_aside').pluck().get() ?? 0;
}

/** Lists the oldest entry first. */
export function listEntries({ _db: db }: BoardTables): SetAside[] {
  return db
    .prepare<[], Omit<SetAside, 'number'> & { number: number | null }>(
      'SELECT id, kind, reason, at, number, text, replies FROM fiveleaf_set_aside ORDER BY rowid',
    )
    .all()
    .map((entry) => ({ ...entry, number: entry.number ?? undefined }));
}

/** Returns how many of the ids were entries. */
export function purgeEntries({ _db: db }: BoardTables, ids: readonly string[]): number {
  const sql = 'DELETE FROM fiveleaf_set_aside WHERE id IN (SELECT value FROM json_each(?))';
  return db.prepare(sql).run(JSON.stringify(ids)).changes;
}
