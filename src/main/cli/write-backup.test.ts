import { mkdtempSync, readdirSync, readFileSync, rmSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { BACKUP_MAGIC } from '#common/disk/backup-magic';
import { writeBackupFile } from './write-backup';

const backupOf = (text: string): Buffer => Buffer.concat([BACKUP_MAGIC, Buffer.from(text)]);

function newFolder(): string {
  const folder = mkdtempSync(path.join(tmpdir(), 'fiveleaf-backup-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return folder;
}

test('a new file and a replaced backup are readable by their owner alone', async () => {
  const folder = newFolder();
  writeFileSync(path.join(folder, 'old'), backupOf('earlier'), { mode: 0o644 });
  for (const file of ['new', 'old'].map((name) => path.join(folder, name))) {
    await writeBackupFile(file, backupOf('later'));
    expect(readFileSync(file)).toEqual(backupOf('later'));
    expect(statSync(file).mode & 0o777).toBe(0o600);
  }
  expect(readdirSync(folder)).toEqual(['new', 'old']);
});

test('nothing else is overwritten, directly or through a link', async () => {
  const folder = newFolder();
  const [notes, link] = [path.join(folder, 'notes'), path.join(folder, 'link')];
  writeFileSync(notes, 'my notes');
  symlinkSync(notes, link);
  for (const file of [notes, link, folder])
    await expect(writeBackupFile(file, backupOf('later'))).rejects.toThrow('is not a Fiveleaf backup');
  expect(readFileSync(notes, 'utf8')).toBe('my notes');
});
