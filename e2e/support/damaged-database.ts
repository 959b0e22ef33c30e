import { readFileSync, truncateSync, writeFileSync } from 'node:fs';
import Sqlite from 'better-sqlite3';

const PAGE_BYTES = 4096;

function overwrite(file: string, start: number, length: number): void {
  writeFileSync(file, readFileSync(file).fill('junk', start, start + length));
}

/** Spoils the first page of a table. Opening the file does not read that page. */
export function damageTable(file: string, table: string): void {
  const sqlite = new Sqlite(file);
  const page = sqlite.prepare<[string], number>('SELECT rootpage FROM sqlite_master WHERE name = ?').pluck().get(table);
  sqlite.close();
  if (page === undefined) throw new Error(`There is no table ${table}.`);
  overwrite(file, (page - 1) * PAGE_BYTES, PAGE_BYTES);
}

/** Ways in which a closed database, which has this table, gets damaged. */
export const DAMAGES: Record<string, (file: string, table: string) => void> = {
  'has a garbled header': (file) => overwrite(file, 0, 100),
  'is cut short': (file) => truncateSync(file, readFileSync(file).length / 2),
  'is empty': (file) => truncateSync(file, 0),
  'has a garbled page': damageTable,
};

export function markAsNewer(file: string): void {
  const sqlite = new Sqlite(file);
  sqlite.pragma('user_version = 1000');
  sqlite.close();
}
