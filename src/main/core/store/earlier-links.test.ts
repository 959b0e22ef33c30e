import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { Database } from './database';
import { mediaIdOf } from './media-index';
import { MIGRATIONS } from './migrations';
import { openStore } from './store';

/** Opens a database in 0.1.0's form, with one saved thread whose post has these attachments as links. */
function upgraded(site: string, links: string[], { media = 2, imported = 0 } = {}) {
  const folder = mkdtempSync(path.join(tmpdir(), 'fiveleaf-db-'));
  const file = path.join(folder, 'test.sqlite');
  const old = new Database(file, MIGRATIONS.slice(0, 7));
  old.run(`INSERT INTO sites VALUES ('chan.test', '{"mediaUrl": "https://i.chan.test"}', 1)`);
  old.run(`INSERT INTO boards (site, key) VALUES (@site, 'b')`, { site });
  old.run(
    `INSERT INTO threads (board_id, key, reply_count, bumped_at, pinned, locked, archived) VALUES (1, '1', 0, 1, 0, 0, 0)`,
  );
  old.run(
    `INSERT INTO posts (board_id, thread_id, key, timestamp, text, replies_to, digest) VALUES (1, 1, '1', 1, '', '[]', '')`,
  );
  old.run(
    'INSERT INTO saved_threads (thread_id, media, saved_at, imported, following, stale) VALUES (1, @media, 1, @imported, 0, 0)',
    { media, imported },
  );
  for (const [position, url] of links.entries()) {
    const sql = `INSERT INTO attachments (post_id, position, media_id, url, name, kind, spoiler) VALUES (1, @position, @id, @url, 'old', 'link', 0)`;
    old.run(sql, { position, url, id: mediaIdOf(url) });
  }
  old.close();
  const store = openStore(file);
  onTestFinished(() => {
    store.db.close();
    rmSync(folder, { recursive: true });
  });
  const { op, missing } = store.savedList.get(1, () => false)!;
  const due = links.filter((url) => store.savedMedia.due(10).includes(mediaIdOf(url)));
  return { files: op.files.map(({ kind, download, name }) => [kind, download, name]), missing, due };
}

const POSTED = ['https://a.test/My%20paper.pdf?v=1', 'https://a.test/b.avif', 'https://a.test/page', 'https://a.zip'];
const ON_SITE = ['https://i.chan.test/b/1.xyzzy', 'https://i.chan.test/b/2.opus', 'https://embedded.test/c.pdf', ''];

it('queues the files that 0.1.0 took for links on 5chan, and no page', () => {
  expect(upgraded('5chan', POSTED)).toEqual({
    files: [
      ['link', true, 'My paper.pdf'],
      ['image', undefined, 'b.avif'],
      ['link', undefined, 'a.test'],
      ['link', undefined, 'a.zip'],
    ],
    missing: 2,
    due: POSTED.slice(0, 2),
  });
});

it('queues another site’s own files of any type, and no embed', () => {
  expect(upgraded('chan.test', ON_SITE)).toEqual({
    files: [
      ['link', true, 'old'],
      ['audio', undefined, 'old'],
      ['link', undefined, 'old'],
      ['link', undefined, 'old'],
    ],
    missing: 2,
    due: ON_SITE.slice(0, 2),
  });
});

it('keeps to the thread’s level, and asks no site for what an import lacked', () => {
  expect(upgraded('5chan', POSTED, { media: 1 }).due).toEqual([POSTED[1]]);
  expect(upgraded('chan.test', ON_SITE, { imported: 1 })).toMatchObject({ missing: 2, due: [] });
});
