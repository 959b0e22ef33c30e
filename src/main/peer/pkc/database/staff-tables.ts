import type { BoardTables } from '../internals';
import { highestNumber } from './numbers';

// What a board keeps for its staff and never publishes. Backups include it.

const POST = 'cid TEXT NOT NULL REFERENCES comments (cid) ON DELETE CASCADE ON UPDATE CASCADE';
const SCHEMA = `
  CREATE TABLE IF NOT EXISTS fiveleaf_staff (address TEXT PRIMARY KEY, nickname TEXT, isManager INTEGER) WITHOUT ROWID;
  CREATE TABLE IF NOT EXISTS fiveleaf_holds (${POST} PRIMARY KEY, reason TEXT NOT NULL) WITHOUT ROWID;
  CREATE TABLE IF NOT EXISTS fiveleaf_places (${POST} PRIMARY KEY, at INTEGER NOT NULL, number REAL NOT NULL) WITHOUT ROWID;
  CREATE TABLE IF NOT EXISTS fiveleaf_reports (
    ${POST}, reporter TEXT NOT NULL, reason TEXT NOT NULL, at INTEGER NOT NULL, UNIQUE (cid, reporter));
  CREATE TABLE IF NOT EXISTS fiveleaf_purged (cid TEXT PRIMARY KEY, number INTEGER, isThread INTEGER, poster TEXT) WITHOUT ROWID;
  CREATE INDEX IF NOT EXISTS fiveleaf_index_purged ON fiveleaf_purged (number);
  CREATE TABLE IF NOT EXISTS fiveleaf_regulars (
    poster TEXT PRIMARY KEY, firstAt INTEGER NOT NULL, lastAt INTEGER NOT NULL) WITHOUT ROWID;
  CREATE INDEX IF NOT EXISTS fiveleaf_index_regulars ON fiveleaf_regulars (lastAt)`;

export function createStaffTables({ _db: db }: BoardTables): void {
  db.exec(SCHEMA);
}

export function nicknames({ _db: db }: BoardTables): Record<string, string> {
  const sql = `SELECT address, nickname FROM fiveleaf_staff WHERE nickname != ''`;
  return Object.fromEntries(db.prepare<[], [string, string]>(sql).raw().all());
}

export function setNickname({ _db: db }: BoardTables, address: string, nickname: string): void {
  const sql = 'INSERT INTO fiveleaf_staff VALUES (?, ?, 0) ON CONFLICT DO UPDATE SET nickname = excluded.nickname';
  db.prepare(sql).run(address, nickname);
}

export function isManager({ _db: db }: BoardTables, address: string): boolean {
  return db.prepare('SELECT 1 FROM fiveleaf_staff WHERE address = ? AND isManager').get(address) !== undefined;
}

export function noteManager(tables: BoardTables, address: string): void {
  const sql = 'INSERT INTO fiveleaf_staff VALUES (?, NULL, 1) ON CONFLICT DO UPDATE SET isManager = 1';
  if (!isManager(tables, address)) tables._db.prepare(sql).run(address);
}

export function noteHold({ _db: db }: BoardTables, cid: string, reason: string): void {
  db.prepare('INSERT OR REPLACE INTO fiveleaf_holds SELECT cid, ? FROM comments WHERE cid = ?').run(reason, cid);
}

export function holdOf({ _db: db }: BoardTables, cid: string): string | undefined {
  return db.prepare<[string], string>('SELECT reason FROM fiveleaf_holds WHERE cid = ?').pluck().get(cid);
}

/** Ranks a thread above every post so far, and below the next: dates are whole seconds, and numbers break their ties. */
export function giveFreshPlace(tables: BoardTables, thread: string, now: number): void {
  const sql = `INSERT OR REPLACE INTO fiveleaf_places SELECT @thread, max(@now, coalesce(max(timestamp), 0)), @number
    FROM (SELECT timestamp FROM comments ORDER BY rowid DESC LIMIT 100) WHERE timestamp <= @now + 300`;
  const number = highestNumber(tables, 'number') + 0.5;
  tables._db.prepare(sql).run({ thread, now, number });
}

export interface Report {
  reason: string;
  at: number;
}

/** A reader's later report on a post replaces their earlier one. */
export function addReport({ _db: db }: BoardTables, cid: string, reporter: string, { reason, at }: Report): void {
  db.prepare('INSERT OR REPLACE INTO fiveleaf_reports VALUES (?, ?, ?, ?)').run(cid, reporter, reason, at);
}

export function reportsOn({ _db: db }: BoardTables, cid: string): Report[] {
  return db.prepare<[string], Report>('SELECT reason, at FROM fiveleaf_reports WHERE cid = ? ORDER BY rowid').all(cid);
}

/** With `wholeThread`, also the reports on the replies in a thread with this cid. */
export function dropReports({ _db: db }: BoardTables, cid: string, wholeThread: boolean = false): void {
  const sql =
    'DELETE FROM fiveleaf_reports WHERE cid = @cid OR cid IN (SELECT cid FROM comments WHERE postCid = @thread)';
  db.prepare(sql).run({ cid, thread: wholeThread ? cid : null });
}

export interface Waiting {
  queued: number;
  /** Posts with reports, and all those reports. */
  reported: number;
  reports: number;
}

export function countWaiting({ _db: db }: BoardTables): Waiting {
  const sql = `SELECT (SELECT count(*) FROM comments WHERE pendingApproval = 1) AS queued,
    count(DISTINCT cid) AS reported, count(*) AS reports FROM fiveleaf_reports`;
  return db.prepare<[], Waiting>(sql).get() as Waiting;
}
