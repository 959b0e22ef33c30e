import type { BoardTables } from '../internals';

// Single values that Fiveleaf keeps in a board's database, and so in its backups.

/**
 * `pages` and `brakes` are the owner's settings. `record` is the last record's CID, and `updatedAt` and `postUpdates` are
 * from it. `number` and `postNumber` are the highest that a purged post had. `takedowns` counts the takedowns, and the manager has dealt
 * with `settled` of them.
 */
type Noted =
  'pages' | 'brakes' | 'record' | 'updatedAt' | 'postUpdates' | 'number' | 'postNumber' | 'takedowns' | 'settled';

export function createNotesTable({ _db: db }: BoardTables): void {
  db.exec('CREATE TABLE IF NOT EXISTS fiveleaf_notes (name TEXT PRIMARY KEY, value TEXT NOT NULL) WITHOUT ROWID');
}

export function readNote({ _db: db }: BoardTables, name: Noted): string | undefined {
  return db.prepare<[string], string>('SELECT value FROM fiveleaf_notes WHERE name = ?').pluck().get(name);
}

export function writeNote({ _db: db }: BoardTables, name: Noted, value: string): void {
  db.prepare('INSERT OR REPLACE INTO fiveleaf_notes VALUES (?, ?)').run(name, value);
}
