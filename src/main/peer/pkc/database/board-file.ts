import { existsSync, mkdirSync, readdirSync, renameSync, rmSync } from 'node:fs';
import path from 'node:path';
import { checkDatabaseFile, explainDatabaseError, type DatabaseKind } from '#common/disk/database-file';

// Each hosted board is one SQLite file, with its key, in `folder`: pkc-js's data folder.

export const NEWEST_PKC_SCHEMA = 39;

const BOARD: DatabaseKind = {
  newestVersion: NEWEST_PKC_SCHEMA,
  remedy:
    'It holds the board’s key, so keep it. Put a copy of that file in its place, or delete the board in My boards, which sets the file aside, and restore its backup.',
  // pkc-js rewrites the whole file at every start, which costs more than a check and would make damage permanent.
  isAlwaysChecked: true,
};
const ENDINGS = ['', '-wal', '-shm'];

export function boardFile(folder: string, address: string): string {
  return path.join(folder, 'communities', address);
}

function boardFolderEntries(folder: string): string[] {
  const boards = boardFile(folder, '');
  return existsSync(boards) ? readdirSync(boards) : [];
}

/** The addresses of the boards whose databases, and so keys, are in the folder. A damaged one is listed too. */
export function storedBoards(folder: string): string[] {
  return boardFolderEntries(folder).filter((name) => /^12D3KooW\w{44}$/.test(name));
}

/** pkc-js would wait ten seconds for a killed process's locks to go stale. The caller has the folder to itself. */
export function removeLeftoverLocks(folder: string): void {
  const locks = boardFolderEntries(folder).filter((name) => name.endsWith('.lock'));
  for (const name of locks) rmSync(boardFile(folder, name), { recursive: true });
}

/** Throws if the board's database is damaged or newer than our pkc-js, which must then not open it. */
export function checkBoardFile(folder: string, address: string): void {
  checkDatabaseFile(boardFile(folder, address), BOARD);
}

export function explainBoardFileError(error: unknown, folder: string, address: string): unknown {
  return explainDatabaseError(error, boardFile(folder, address), BOARD);
}

/** Moves the database to `deleted`, with the write-ahead log that may hold its last writes. */
export function setBoardFileAside(folder: string, address: string): void {
  const [from, to] = [boardFile(folder, address), path.join(boardFile(folder, 'deleted'), `${address}.${Date.now()}`)];
  mkdirSync(path.dirname(to), { recursive: true });
  for (const ending of ENDINGS) if (existsSync(from + ending)) renameSync(from + ending, to + ending);
}

/** Erases the key too, so this is only for a board that could not be made, whose address nobody has seen. */
export function removeBoardFile(folder: string, address: string): void {
  for (const ending of ENDINGS) rmSync(boardFile(folder, address) + ending, { force: true });
}
