import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { gunzipSync } from 'node:zlib';
import Sqlite from 'better-sqlite3';
import { on } from '../support/api';
import { expect, test, type FiveleafNode } from '../support/node';

function released(name: string): Buffer {
  const bytes = readFileSync(fileURLToPath(new URL(`../releases/0.1.0/${name}`, import.meta.url)));
  return name.endsWith('.gz') ? gunzipSync(bytes) : bytes;
}

const backupRoute = ({ contact }: FiveleafNode, query: string, init: RequestInit = {}) =>
  fetch(`http://127.0.0.1:${contact.port}/api/backup${query}`, {
    ...init,
    headers: { authorization: `Bearer ${contact.token}` },
  });
const backUp = async (node: FiveleafNode, board: string) =>
  Buffer.from(await (await backupRoute(node, `?board=${board}`)).arrayBuffer());
const restore = async (node: FiveleafNode, body: Uint8Array) =>
  (await backupRoute(node, '', { method: 'POST', body: new Uint8Array(body) })).json();
const keepsFiles = async (node: FiveleafNode, board: string) =>
  (await (await node.api()).call('boards.list', {})).find((each) => each.board === board)?.hosting?.keepFiles;

test('a restored board keeps files only if it did before, and one from 0.1.0 does', async ({ newNode }) => {
  const node = await newNode().serve();
  const [api, board] = [await node.api(), await node.createBoard()];
  await api.call('board.setKeepFiles', { ...on(board), keepFiles: false });
  const backup = await backUp(node, board);
  await api.call('hosting.delete', on(board));

  expect(await restore(node, backup)).toEqual(on(board));
  expect(await keepsFiles(node, board)).toBe(false);
  const { board: old } = await restore(node, released('board-backup.gz'));
  await node.stop();
  await node.serve();
  expect([await keepsFiles(node, board), await keepsFiles(node, old)]).toEqual([false, true]);
});

test('a wrong file is called what it is, in plain words', async ({ newNode }) => {
  const node = await newNode().serve();
  const backup = released('board-backup.gz');
  const altered = (sql: string) => {
    const file = path.join(node.home, 'altered');
    writeFileSync(file, backup);
    new Sqlite(file).exec(sql).close();
    return readFileSync(file);
  };
  const overwritten = (start: number, end: number) => Buffer.from(backup).fill(0xa5, start, end);
  const cases: [Uint8Array, string][] = [
    [Buffer.alloc(0), 'the file is empty'],
    [Buffer.from('a picture, by mistake'), 'it is not a backup of a Fiveleaf board'],
    [released('user.fiveleaf-backup'), 'backup of your settings and identities'],
    [released('account.json'), 'an exported identity'],
    [released('export.chan.zip'), 'such as an exported thread'],
    [released('export/manifest.json'), 'part of an exported thread'],
    [released('export/thread.json'), 'part of an exported thread'],
    [released('data/fiveleaf.sqlite.gz'), 'the database of a Fiveleaf data folder'],
    [altered('DROP TABLE fiveleaf_backup'), 'a board’s own database'],
    [backup.subarray(0, 10), 'cut short'],
    [backup.subarray(0, 50), 'cut short'],
    [backup.subarray(0, backup.length / 2), 'cut short'],
    [backup.subarray(0, -1), 'cut short'],
    [overwritten(16, 100), 'it is damaged'],
    [overwritten(18, 19), 'it is damaged'],
    [overwritten(100, 4096), 'it is damaged'],
    [overwritten(8192, backup.length), 'it is damaged'],
    [altered('DROP TABLE keyv'), 'it is damaged'],
    [altered('DROP TABLE fiveleaf_files'), 'it is damaged'],
    [altered('ALTER TABLE comments RENAME COLUMN depth TO other'), 'it is damaged'],
  ];
  for (const [body, words] of cases) {
    const { message } = await restore(node, body);
    expect.soft(message).toContain(words);
    expect.soft(message).not.toMatch(/sqlite|not a database|malformed|no such/i);
  }
  expect(await node.json('status')).toMatchObject({ hosted: [] });
});
