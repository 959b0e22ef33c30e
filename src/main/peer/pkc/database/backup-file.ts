import { existsSync, mkdirSync, renameSync } from 'node:fs';
import Sqlite from 'better-sqlite3';
import { z } from 'zod';
import { diskFaultOf } from '#shared/model/disk-faults';
import { FiveleafError } from '#shared/model/errors';
import { codeOf, describePkcError } from '../problems';
import { boardFile, checkBoardFile, NEWEST_PKC_SCHEMA } from './board-file';
import { dropRebuildableTables } from './publisher-tables';
import { DAMAGED, describeOtherDatabase, findFileFault } from './wrong-backup';

// A backup is the board's own SQLite database with two more tables: a header, and the kept files.

const VERSION = 1;

const headerSchema = z.object({
  version: z.number(),
  address: z.string().regex(/^12D3KooW\w{44}$/),
  manager: z.string(),
  /** Absent from a backup of 0.1.0. */
  keepFiles: z.number().default(1).transform(Boolean),
});
const fileSchema = z.object({ post: z.string(), name: z.string(), cid: z.string(), bytes: z.instanceof(Uint8Array) });
const withChallenges = z.object({
  settings: z.object({ challenges: z.array(z.looseObject({})).optional() }).optional(),
});
const stateSchema = z.object({
  value: withChallenges.extend({ address: z.string(), _pendingEditProps: z.array(withChallenges).optional() }),
});

/** A posted file that the board keeps a copy of. `cid` is the folder that holds it. */
export interface KeptFile {
  post: string;
  name: string;
  cid: string;
  bytes: Uint8Array;
}

export interface BackupHeader {
  address: string;
  /** The manager's settings and state for the board, which are stored unread. */
  manager: string;
  /** Whether the board keeps a copy of posted files. */
  keepFiles: boolean;
}

/** Safe to call while the board is running. */
export async function packBackupFile(
  folder: string,
  file: string,
  { address, manager, keepFiles }: BackupHeader,
  keptFiles: AsyncIterable<KeptFile>,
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
    dropRebuildableTables(backup);
    backup.exec('VACUUM');
    backup.exec(
      `CREATE TABLE fiveleaf_backup (version, address, manager, keepFiles); CREATE TABLE fiveleaf_files (post, name, cid, bytes)`,
    );
    backup.prepare('INSERT INTO fiveleaf_backup VALUES (?, ?, ?, ?)').run(VERSION, address, manager, Number(keepFiles));
    for await (const { post, name, cid, bytes } of keptFiles)
      backup.prepare('INSERT INTO fiveleaf_files VALUES (?, ?, ?, ?)').run(post, name, cid, bytes);
  } finally {
    backup.close();
  }
}

function refuse(cause: string): FiveleafError {
  return new FiveleafError('unsupported', `This backup cannot be restored: ${cause}.`);
}

/** The error for a backup that was unpacked, but whose board does not start. */
export function explainRestoreError(error: unknown): FiveleafError {
  const isDamage = codeOf(error).startsWith('SQLITE_') || error instanceof z.ZodError;
  return refuse(diskFaultOf(error)?.cause ?? (isDamage ? DAMAGED : describePkcError(error)));
}

function inspect(backup: Sqlite.Database): z.infer<typeof headerSchema> {
  const names = backup
    .prepare<[], string>(`SELECT iif(type IN ('table', 'index'), name, 'code') FROM sqlite_master`)
    .pluck()
    .all();
  if (!names.includes('fiveleaf_backup')) throw refuse(describeOtherDatabase(names));
  if (names.includes('code')) throw refuse('it has triggers or views, which no board has');
  if (backup.pragma('quick_check', { simple: true }) !== 'ok') throw refuse(DAMAGED);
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

/** Checks an untrusted backup, hands its kept files to `take`, and moves that very file into the folder as a board. */
export async function unpackBackupFile(
  folder: string,
  file: string,
  take: (address: string, kept: KeptFile) => Promise<void>,
): Promise<BackupHeader> {
  const fault = findFileFault(file);
  if (fault) throw refuse(fault);
  const backup = new Sqlite(file);
  let header: BackupHeader;
  try {
    header = inspect(backup);
    if (existsSync(boardFile(folder, header.address)))
      throw new FiveleafError('conflict', 'That board is hosted here already.');
    for (const id of backup.prepare<[], number>('SELECT rowid FROM fiveleaf_files').pluck().all())
      await take(
        header.address,
        fileSchema.parse(backup.prepare('SELECT * FROM fiveleaf_files WHERE rowid = ?').get(id)),
      );
    dropRebuildableTables(backup);
    backup.exec('DROP TABLE fiveleaf_backup; DROP TABLE fiveleaf_files; VACUUM');
  } catch (error) {
    if (error instanceof FiveleafError || diskFaultOf(error)) throw error;
    throw refuse(DAMAGED);
  } finally {
    backup.close();
  }
  mkdirSync(boardFile(folder, ''), { recursive: true });
  renameSync(file, boardFile(folder, header.address));
  return header;
}
