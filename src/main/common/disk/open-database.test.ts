import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { Database } from '../../core/store/database';
import { openStore } from '../../core/store/store';

const FIRST = `CREATE TABLE notes (text TEXT); INSERT INTO notes VALUES ('kept')`;
const SECOND = `ALTER TABLE notes ADD COLUMN colour TEXT DEFAULT 'green'`;

function newFile() {
  const folder = mkdtempSync(path.join(tmpdir(), 'fiveleaf-db-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return path.join(folder, 'test.sqlite');
}

function notesIn(file: string, migrations: string[]) {
  const db = new Database(file, migrations);
  const notes = db.all('SELECT * FROM notes');
  db.close();
  return notes;
}

it('runs each migration once, in order', () => {
  const file = newFile();
  expect(notesIn(file, [FIRST])).toEqual([{ text: 'kept' }]);
  expect(notesIn(file, [FIRST, SECOND])).toEqual([{ text: 'kept', colour: 'green' }]);
  expect(notesIn(file, [FIRST, SECOND])).toHaveLength(1);
});

it('undoes a migration that fails halfway', () => {
  const file = newFile();
  expect(() => new Database(file, [FIRST, 'DELETE FROM notes; NOT SQL'])).toThrow('cannot be opened');
  expect(notesIn(file, [FIRST])).toEqual([{ text: 'kept' }]);
});

it('leaves a newer or damaged database as it is', () => {
  const [newer, damaged] = [newFile(), newFile()];
  notesIn(newer, [FIRST, SECOND]);
  const before = readFileSync(newer);
  expect(() => new Database(newer, [FIRST])).toThrow('written by a newer Fiveleaf');
  expect(readFileSync(newer).equals(before)).toBe(true);

  writeFileSync(damaged, 'not a database');
  expect(() => new Database(damaged)).toThrow('is damaged');
  expect(readFileSync(damaged, 'utf8')).toBe('not a database');
});

it('makes an identity on first run, and keeps it', () => {
  const keyIn = (file: string) => {
    const { db, identities } = openStore(file);
    db.close();
    return identities.current.privateKey;
  };
  const file = newFile();
  const key = keyIn(file);
  expect(Buffer.from(key, 'base64')).toHaveLength(32);
  expect(keyIn(file)).toBe(key);
  expect(keyIn(newFile())).not.toBe(key);
});
