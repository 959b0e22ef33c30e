import { existsSync, mkdirSync, renameSync, rmSync } from 'node:fs';
import path from 'node:path';
import { checkDatabaseFile, explainDatabaseError, type DatabaseKind } from '#common/disk/database-file';
import { boardFile } from '../client';

export const NEWEST_PKC_SCHEMA = 39;

const BOARD: DatabaseKind = {
  newestVersion: NEWEST_PKC_SCHEMA,
  remedy:
    'It holds the board’s key, so keep it. Put a copy of that file in its place, or delete the board in My boards, which sets the file aside, and restore its backup.',
  // pkc-js rewrites the whole file at every start, which costs more, and would make any loss final.
  isAlwaysChecked: true,
};
const ENDINGS = ['', '-wal', '-shm'];

/** Throws unless pkc-js may be let at the board's database. */
export function checkBoardFile(folder: string, address: string): void {
  checkDatabaseFile(boardFile(folder, address), BOARD);
}

export function explainBoardFileError(error: unknown, folder: string, address: string): unknown {
  return explainDatabaseError(error, boardFile(folder, address), BOARD);
}

/** Moves the database to `deleted`, with the log that may hold its last writes. */
export function setBoardFileAside(folder: string, address: string): void {
  const [from, to] = [boardFile(folder, address), path.join(boardFile(folder, 'deleted'), `${address}.${Date.now()}`)];
  mkdirSync(path.dirname(to), { recursive: true });
  for (const ending of ENDINGS) if (existsSync(from + ending)) renameSync(from + ending, to + ending);
}

/** Only for a board that could not be made, whose address nobody has seen. */
export function removeBoardFile(folder: string, address: string): void {
  for (const ending of ENDINGS) rmSync(boardFile(folder, address) + ending, { force: true });
}
