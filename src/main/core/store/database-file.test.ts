import { copyFileSync, mkdtempSync, readdirSync, readFileSync, rmSync, truncateSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import Sqlite from 'better-sqlite3';
import { describe, expect, it, onTestFinished } from 'vitest';
import { Database } from './database';
import { DAMAGES, damageTable, markAsNewer } from '#support/damaged-database';

const SCHEMA = [`CREATE TABLE notes (text TEXT); CREATE TABLE bulk (bytes BLOB); INSERT INTO notes VALUES ('kept')`];

function newFile(): string {
  const folder = mkdtempSync(path.join(tmpdir(), 'fiveleaf-db-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return path.join(folder, 'test.sqlite');
}

/** A database as a killed process leaves it, with the effect of `sql` only in its write-ahead log. */
function crashedAfter(sql: string): string {
  const [live, left] = [newFile(), newFile()];
  new Database(live, SCHEMA).close();
  const sqlite = new Sqlite(live).exec(sql);
  for (const ending of ['', '-wal']) copyFileSync(live + ending, left + ending);
  sqlite.close();
  return left;
}

const withLog = (file: string): Buffer => Buffer.concat([readFileSync(file), readFileSync(`${file}-wal`)]);

describe('Fiveleaf’s own database is refused and left as it is', () => {
  it.each([...Object.entries(DAMAGES), ['is from a newer release', markAsNewer] as const])('if it %s', (_, spoil) => {
    const file = newFile();
    new Database(file).close();
    spoil(file, 'drafts');
    const before = readFileSync(file);
    const cause = spoil === markAsNewer ? 'was written by a newer Fiveleaf' : 'is damaged, and has been left as it is';
    expect(() => new Database(file)).toThrow(`${file} ${cause}`);
    expect(readFileSync(file).equals(before)).toBe(true);
  });

  it('with its log, if a newer release crashed', () => {
    const file = crashedAfter('PRAGMA user_version = 2');
    const before = withLog(file);
    expect(() => new Database(file, SCHEMA)).toThrow('newer Fiveleaf');
    expect(withLog(file).equals(before)).toBe(true);
  });

  it('with its log, if only that is left', () => {
    const file = crashedAfter(`INSERT INTO notes VALUES ('last')`);
    truncateSync(file, 0);
    const before = withLog(file);
    expect(() => new Database(file, SCHEMA)).toThrow('is damaged');
    expect(withLog(file).equals(before)).toBe(true);
  });
});

it('takes up the log of a crash', () => {
  const db = new Database(crashedAfter(`INSERT INTO notes VALUES ('last')`), SCHEMA);
  expect(db.all('SELECT * FROM notes')).toEqual([{ text: 'kept' }, { text: 'last' }]);
  db.close();
});

it('sets aside the log of a database that was moved away', () => {
  const file = crashedAfter(`INSERT INTO notes VALUES ('last')`);
  rmSync(file);
  const db = new Database(file, SCHEMA);
  expect(db.all('SELECT * FROM notes')).toEqual([{ text: 'kept' }]);
  db.close();
  expect(readdirSync(path.dirname(file))).toEqual(['test.sqlite', expect.stringContaining('test.sqlite-wal.left-')]);
});

it('stops writing to a file that is too large to check, once it meets damage', () => {
  const file = newFile();
  new Database(file, [`${SCHEMA[0]}; INSERT INTO bulk VALUES (zeroblob(17000000))`]).close();
  damageTable(file, 'bulk');
  const before = readFileSync(file);
  const db = new Database(file, SCHEMA);
  expect(() => db.all('SELECT * FROM bulk')).toThrow(`${file} is damaged`);
  expect(() => db.durably(() => db.run('DELETE FROM notes'))).toThrow(`${file} is damaged`);
  expect(db.all('SELECT * FROM notes')).toEqual([{ text: 'kept' }]);
  db.close();
  expect(readFileSync(file).equals(before)).toBe(true);
});

it('opens a file whose search index alone is damaged, which a check makes again', () => {
  const file = newFile();
  const schema = [`CREATE VIRTUAL TABLE search USING fts5(words); INSERT INTO search VALUES ('some words')`];
  new Database(file, schema).close();
  new Sqlite(file).unsafeMode().exec(`UPDATE search_data SET block = x'00ff00ff00' WHERE id > 10`).close();
  const db = new Database(file, schema);
  expect(db.faults()).toEqual([expect.stringMatching(/fts5/i)]);
  db.close();
});
