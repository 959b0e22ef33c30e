import { existsSync, mkdirSync, renameSync } from 'node:fs';
import Sqlite from 'better-sqlite3';
import { z } from 'zod';
import { parseFileLink } from '#shared/links/file-link';
import { diskFaultOf } from '#shared/model/disk-faults';
import { FiveleafError, messageOf } from '#shared/model/errors';
import { LIMITS } from '#shared/model/limits';
import { boardFile } from '../pkc/client';
import { storedIpfsLinks } from '../pkc/stored-links';
import { checkBoardFile, NEWEST_PKC_SCHEMA } from '../pkc/database/board-file';
import { holderPrefix } from './file-keeper';
import type { HostParts } from './running-board';

// A backup is the board's own SQLite database with two more tables: what it is, and the kept files.

const VERSION = 1;
const READ_MS = 10_000;

const headerSchema = z.object({
  version: z.number(),
  address: z.string().regex(/^12D3KooW\w{44}$/),
  manager: z.string(),
});
const fileSchema = z.object({ post: z.string(), name: z.string(), cid: z.string(), bytes: z.instanceof(Uint8Array) });
const withChallenges = z.object({
  settings: z.object({ challenges: z.array(z.looseObject({})).optional() }).optional(),
});
const stateSchema = z.object({
  value: withChallenges.extend({ address: z.string(), _pendingEditProps: z.array(withChallenges).optional() }),
});

/** `manager` is kept as it is, and comes back from `unpackBackup`. The board may be running. */
export async function writeBackup(
  { engine, folder }: HostParts,
  address: string,
  file: string,
  manager: string,
): Promise<void> {
  checkBoardFile(folder, address);
  const source = new Sqlite(boardFile(folder, address), { readonly: true });
  try {
    source.prepare('VACUUM INTO ?').run(file);
  } finally {
    source.close();
  }
  const backup = new Sqlite(file);
  try {
    backup.exec(
      `CREATE TABLE fiveleaf_backup (version, address, manager); CREATE TABLE fiveleaf_files (post, name, cid, bytes)`,
    );
    backup.prepare('INSERT INTO fiveleaf_backup VALUES (?, ?, ?)').run(VERSION, address, manager);
    const held = new Set(engine.holds(holderPrefix(address)).map(({ holder }) => holder));
    for (const { cid: post, link } of storedIpfsLinks(folder, address)) {
      const { name, ipfs } = parseFileLink(link) ?? {};
      if (!ipfs || !held.has(holderPrefix(address) + post)) continue;
      // A link may name a file that its folder does not have.
      const bytes = await engine
        .readFile(ipfs.path, { maxBytes: LIMITS.fileBytes, signal: AbortSignal.timeout(READ_MS) })
        .catch(() => undefined);
      if (bytes) backup.prepare('INSERT INTO fiveleaf_files VALUES (?, ?, ?, ?)').run(post, name, ipfs.cid, bytes);
    }
  } finally {
    backup.close();
  }
}

function refuse(cause: string): FiveleafError {
  return new FiveleafError('unsupported', `This backup cannot be restored: ${cause}.`);
}

function inspect(backup: Sqlite.Database): z.infer<typeof headerSchema> {
  const names = backup
    .prepare<[], string>(`SELECT iif(type IN ('table', 'index'), name, 'code') FROM sqlite_master`)
    .pluck()
    .all();
  if (!names.includes('fiveleaf_backup')) throw refuse('it is not a backup of a Fiveleaf board');
  if (names.includes('code')) throw refuse('it has triggers or views, which no board has');
  if (backup.pragma('quick_check', { simple: true }) !== 'ok') throw refuse('it is damaged');
  const header = headerSchema.parse(backup.prepare('SELECT * FROM fiveleaf_backup').get());
  if (header.version > VERSION || Number(backup.pragma('user_version', { simple: true })) > NEWEST_PKC_SCHEMA)
    throw refuse('it was made by a newer Fiveleaf');

  const stored = backup
    .prepare<[], string>(`SELECT value FROM keyv WHERE key = 'keyv:INTERNAL_COMMUNITY'`)
    .pluck()
    .get();
  const { value: state } = stateSchema.parse(JSON.parse(stored ?? ''));
  if (state.address !== header.address) throw refuse('it holds another board than it says');
  const challenges = [state, ...(state._pendingEditProps ?? [])].flatMap(({ settings }) => settings?.challenges ?? []);
  if (challenges.some((challenge) => 'path' in challenge)) throw refuse('one of its challenges would run a program');
  return header;
}

/** Checks an untrusted backup and, only if all is well, turns that very file into a board in the data folder. */
export async function unpackBackup(
  { engine, folder }: HostParts,
  file: string,
): Promise<{ address: string; manager: string }> {
  const backup = new Sqlite(file);
  const holders: string[] = [];
  let header: z.infer<typeof headerSchema>;
  try {
    header = inspect(backup);
    if (existsSync(boardFile(folder, header.address)))
      throw new FiveleafError('conflict', 'That board is hosted here already.');
    for (const id of backup.prepare<[], number>('SELECT rowid FROM fiveleaf_files').pluck().all()) {
      const { post, name, cid, bytes } = fileSchema.parse(
        backup.prepare('SELECT * FROM fiveleaf_files WHERE rowid = ?').get(id),
      );
      const holder = holderPrefix(header.address) + post;
      holders.push(holder);
      // Another program may have packed the file another way. Then it has to come from the network.
      if ((await engine.shareFile(holder, name, bytes)) !== cid) await engine.release(holder);
    }
    backup.exec('DROP TABLE fiveleaf_backup; DROP TABLE fiveleaf_files; VACUUM');
  } catch (error) {
    await Promise.all(holders.map((holder) => engine.release(holder)));
    if (error instanceof FiveleafError || diskFaultOf(error)) throw error;
    throw refuse(error instanceof Sqlite.SqliteError ? messageOf(error) : 'it is damaged');
  } finally {
    backup.close();
  }
  mkdirSync(boardFile(folder, ''), { recursive: true });
  renameSync(file, boardFile(folder, header.address));
  return header;
}
