import type Sqlite from 'better-sqlite3';
import type { BoardTables } from '../internals';

// The files that the publisher has pinned. Each belongs to a post's update or to the record. One that belongs to neither
// is loose, and is unpinned after the next record. A file is noted as loose before it is pinned, so a crash leaks no pin.

/** A post's cid, or `null` for the board's record. */
export type Owner = string | null;
/** The cids of files, by a hash of what they were made from. */
export type FilesByKey = Map<string, string>;

const OWNED_BY = 'post IS @owner AND ofRecord = (@owner IS NULL)';
const LOOSE = 'post IS NULL AND NOT ofRecord';

export function filesOf({ _db: db }: BoardTables, owner: Owner): FilesByKey {
  const sql = `SELECT key, cid FROM fiveleaf_pages WHERE ${OWNED_BY}`;
  return new Map(db.prepare<[object], [string, string]>(sql).raw().all({ owner }));
}

/** The pages of a thread's replies, at all depths. */
export function pagesInThread({ _db: db }: BoardTables, thread: string): string[] {
  const sql = 'SELECT p.cid FROM comments c CROSS JOIN fiveleaf_pages p ON p.post = c.cid WHERE c.postCid = ?';
  return db.prepare<[string], string>(sql).pluck().all(thread);
}

export function noteLoose({ _db: db }: BoardTables, cids: readonly string[]): void {
  db.prepare('INSERT INTO fiveleaf_pages (cid) SELECT value FROM json_each(?)').run(JSON.stringify(cids));
}

/** The owner's other files become loose. */
export function claimFiles({ _db: db }: BoardTables, owner: Owner, files: FilesByKey): void {
  db.prepare(`UPDATE fiveleaf_pages SET post = NULL, ofRecord = 0 WHERE ${OWNED_BY}`).run({ owner });
  const insert = db.prepare('INSERT INTO fiveleaf_pages VALUES (?, ?, ?, ?)');
  for (const [key, cid] of files) insert.run(cid, key, owner, Number(owner === null));
}

export function loosenAll({ _db: db }: BoardTables): void {
  db.prepare('UPDATE fiveleaf_pages SET post = NULL, ofRecord = 0').run();
}

export function ownedFiles({ _db: db }: BoardTables): string[] {
  return db.prepare<[], string>(`SELECT DISTINCT cid FROM fiveleaf_pages WHERE NOT (${LOOSE})`).pluck().all();
}

export interface LooseFile {
  rowid: number;
  cid: string;
  /** The same file may be another owner's page, or a post. */
  isNeeded: number;
}

export function looseFiles({ _db: db }: BoardTables): LooseFile[] {
  const sql = `SELECT rowid, cid, EXISTS (SELECT 1 FROM fiveleaf_pages WHERE cid = loose.cid AND NOT (${LOOSE}))
      OR EXISTS (SELECT 1 FROM comments WHERE cid = loose.cid) AS isNeeded
    FROM fiveleaf_pages AS loose WHERE ${LOOSE}`;
  return db.prepare<[], LooseFile>(sql).all();
}

/** Forgets only these, since a purge may have loosened others while they were being unpinned. */
export function forgetLoose({ _db: db }: BoardTables, files: readonly LooseFile[]): void {
  const sql = 'DELETE FROM fiveleaf_pages WHERE rowid IN (SELECT value FROM json_each(?))';
  db.prepare(sql).run(JSON.stringify(files.map(({ rowid }) => rowid)));
}

/** The pages of replies that pkc-js pinned while it published the board. */
export function stockPages({ _db: db }: BoardTables): string[] {
  const sql = `SELECT page.value FROM commentUpdates,
    json_each(iif(json_valid(replies), replies, '{}')) AS sort, json_each(sort.value, '$.allPageCids') AS page`;
  return db.prepare<[], string>(sql).pluck().all();
}

/** All that the publisher may have pinned. A board that it has never run has no such table. */
export function allFiles(db: Sqlite.Database): string[] {
  if (!db.prepare(`SELECT 1 FROM sqlite_master WHERE name = 'fiveleaf_pages'`).get()) return [];
  const sql = `SELECT cid FROM fiveleaf_pages UNION SELECT id FROM fiveleaf_changes WHERE kind LIKE 'purged %'`;
  return db.prepare<[], string>(sql).pluck().all();
}
