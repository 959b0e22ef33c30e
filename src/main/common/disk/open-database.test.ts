import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { openDatabase } from './open-database';

const FIRST = `CREATE TABLE notes (text TEXT); INSERT INTO notes VALUES ('kept')`;
const SECOND = `ALTER TABLE notes ADD COLUMN colour TEXT DEFAULT 'green'`;

function newFile() {
  const folder = mkdtempSync(path.join(tmpdir(), 'fiveleaf-db-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return path.join(folder, 'test.sqlite');
}

function read(file: string, migrations: string[]) {
  const sqlite = openDatabase(file, { migrations, remedy: 'Restore a backup.' });
  const version = sqlite.pragma('user_version', { simple: true });
  const notes = sqlite.prepare('SELECT * FROM notes').all();
  sqlite.close();
  return { version, notes };
}

it('runs each migration once, in order', () => {
  const file = newFile();
  expect(read(file, [FIRST])).toEqual({ version: 1, notes: [{ text: 'kept' }] });
  const migrated = { version: 2, notes: [{ text: 'kept', colour: 'green' }] };
  expect(read(file, [FIRST, SECOND])).toEqual(migrated);
  expect(read(file, [FIRST, SECOND])).toEqual(migrated);
});

it('undoes the whole upgrade if a migration fails halfway', () => {
  const file = newFile();
  const before = read(file, [FIRST]);
  expect(() => read(file, [FIRST, SECOND, 'DELETE FROM notes; NOT SQL'])).toThrow(`${file} cannot be opened`);
  expect(read(file, [FIRST])).toEqual(before);
});

it('leaves a newer or damaged database as it is', () => {
  const [newer, damaged] = [newFile(), newFile()];
  read(newer, [FIRST, SECOND]);
  const before = readFileSync(newer);
  expect(() => read(newer, [FIRST])).toThrow('written by a newer Fiveleaf');
  expect(readFileSync(newer).equals(before)).toBe(true);

  writeFileSync(damaged, 'not a database');
  expect(() => read(damaged, [FIRST])).toThrow('is damaged, and has been left as it is. Restore a backup.');
  expect(readFileSync(damaged, 'utf8')).toBe('not a database');
});
