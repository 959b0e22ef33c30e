import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { COVER } from '#shared/markup/excerpt';
import { Database } from './database';
import { MIGRATIONS } from './migrations';
import { openStore } from './store';

it.each([
  ['It was [spoiler], not [spoiler]', `It was ${COVER}, not ${COVER}`],
  ['A subject: [spoiler]as typed[/spoiler]', 'A subject: [spoiler]as typed[/spoiler]'],
])('the title %j that 0.1.0 stored becomes %j', (title, expected) => {
  const folder = mkdtempSync(path.join(tmpdir(), 'fiveleaf-db-'));
  const file = path.join(folder, 'test.sqlite');
  const ref = { site: '5chan', board: 'b', thread: 't' };
  const old = new Database(file, MIGRATIONS.slice(0, 7));
  old.run('INSERT INTO places (site, board, thread, title) VALUES (@site, @board, @thread, @title)', { ...ref, title });
  old.close();
  const store = openStore(file);
  onTestFinished(() => {
    store.db.close();
    rmSync(folder, { recursive: true });
  });
  expect(store.places.get(ref)?.title).toBe(expected);
});
