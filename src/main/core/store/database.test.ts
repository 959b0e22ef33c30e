import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { openStore } from './store';

function newFile() {
  const folder = mkdtempSync(path.join(tmpdir(), 'fiveleaf-db-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return path.join(folder, 'test.sqlite');
}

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
