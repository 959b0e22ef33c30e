import Sqlite from 'better-sqlite3';
import { boardFile } from '../client';

/** Reads a hosted board's database beside pkc-js, for what its pages leave out or show only later. */
export function withBoardDatabase<T>(folder: string, address: string, read: (db: Sqlite.Database) => T): T {
  const db = new Sqlite(boardFile(folder, address), { readonly: true });
  try {
    return read(db);
  } finally {
    db.close();
  }
}
