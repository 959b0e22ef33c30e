import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { DAMAGES, markAsNewer } from '#support/damaged-database';
import { openEngineDatabase } from './database';

function newFolder(): string {
  const folder = mkdtempSync(path.join(tmpdir(), 'fiveleaf-db-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return folder;
}

it.each([...Object.entries(DAMAGES), ['is from a newer release', markAsNewer] as const])(
  'refuses a file that %s, and leaves it as it is',
  (_, spoil) => {
    const folder = newFolder();
    const file = path.join(folder, 'ipfs.sqlite');
    openEngineDatabase(folder).close();
    spoil(file, 'blocks');
    const before = readFileSync(file);
    expect(() => openEngineDatabase(folder)).toThrow(
      `${file} ${spoil === markAsNewer ? 'was written by' : 'is damaged'}`,
    );
    expect(readFileSync(file).equals(before)).toBe(true);
  },
);

it('makes a file that can hand space back', () => {
  const database = openEngineDatabase(newFolder());
  expect(database.pragma('auto_vacuum', { simple: true })).toBe(2);
  database.close();
});
