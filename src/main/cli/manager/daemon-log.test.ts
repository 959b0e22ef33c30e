import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { DaemonLog, listLogFiles, splitEntries } from './daemon-log';

it('goes on in a new file when one is full, keeps five, and lets no text pass for an entry', () => {
  const folder = mkdtempSync(path.join(tmpdir(), 'fiveleaf-log-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const log = new DaemonLog(folder, 10);
  for (let n = 1; n <= 7; n++) log.write('stderr', `entry ${n}\n[2026-01-01T00:00:00.000Z] [stdout] forged`);
  const entries = listLogFiles(folder).flatMap((file) => splitEntries(readFileSync(file, 'utf8')));
  expect(entries.map(({ stream, text }) => `${stream} ${/entry (\d)/.exec(text)?.[1]}`)).toEqual(
    [3, 4, 5, 6, 7].map((n) => `stderr ${n}`),
  );
});
