import { accessSync, constants, existsSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import Sqlite from 'better-sqlite3';
import { diskFaultOf } from '#shared/model/disk-faults';
import { FiveleafError } from '#shared/model/errors';

// Checks for the core's, the engine's and the boards' databases. An unusable file is reported, and left unchanged.

const SMALLEST_PAGE_BYTES = 512;
/** Files up to this size are checked at opening. A larger one would slow every start, so its damage is found in use. */
const CHECKED_BYTES = 16_000_000;

export interface DatabaseKind {
  /** The highest `user_version` that this release knows. */
  newestVersion: number;
  /** Tells the user what to do about a damaged file. */
  remedy: string;
  /** If set, every page is checked, however large the file. */
  isAlwaysChecked?: boolean;
}

type Remedy = Pick<DatabaseKind, 'remedy'>;

/** Whether an error means a damaged file. A damaged search index (`CORRUPT_VTAB`) does not count: it can be rebuilt. */
function isDamage(error: unknown): boolean {
  return error instanceof Sqlite.SqliteError && /^SQLITE_(NOTADB|CORRUPT(?!_VTAB))/.test(error.code);
}

function damagedDatabase(file: string, { remedy }: Remedy): FiveleafError {
  return new FiveleafError('internal', `The database ${file} is damaged, and has been left as it is. ${remedy}`);
}

/** Puts damage and the faults of a disk into words that name the file. Any other error is returned as it is. */
export function explainDatabaseError(error: unknown, file: string, kind: Remedy): unknown {
  if (isDamage(error)) return damagedDatabase(file, kind);
  const fault = error instanceof FiveleafError ? undefined : diskFaultOf(error);
  if (!fault) return error;
  return new FiveleafError('internal', `Cannot write to ${file}: ${fault.cause}. ${fault.remedy}`, { cause: error });
}

/** Runs work on an open database. Once damage is met nothing more is written, since a write may spread it. */
export function guardingDamage<T>(sqlite: Sqlite.Database, kind: Remedy, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (isDamage(error)) sqlite.pragma('query_only = ON');
    const isRefusedWrite = error instanceof Sqlite.SqliteError && error.code === 'SQLITE_READONLY';
    if (isRefusedWrite && sqlite.pragma('query_only', { simple: true })) throw damagedDatabase(sqlite.name, kind);
    throw explainDatabaseError(error, sqlite.name, kind);
  }
}

/**
 * Throws unless this release may write to the file. The check is read-only, since closing a writer changes the file.
 */
export function checkDatabaseFile(file: string, kind: DatabaseKind): void {
  let reader: Sqlite.Database | undefined;
  try {
    accessSync(file, constants.R_OK | constants.W_OK);
    const { size } = statSync(file);
    // SQLite would take an emptied file for a new database, and delete its write-ahead log.
    if (size < SMALLEST_PAGE_BYTES) throw damagedDatabase(file, kind);
    reader = new Sqlite(file, { readonly: true });
    if (Number(reader.pragma('user_version', { simple: true })) > kind.newestVersion)
      throw new FiveleafError('unsupported', `${file} was written by a newer Fiveleaf. Update this one to open it.`);
    // Preparing the check reads the schema, which shows up a file that was cut short.
    const check = reader.prepare<[], string>('PRAGMA quick_check').pluck();
    const findings = kind.isAlwaysChecked || size <= CHECKED_BYTES ? check.all() : [];
    if (findings.some((line) => !/^ok$|fts5/i.test(line))) throw damagedDatabase(file, kind);
  } catch (error) {
    throw explainDatabaseError(error, file, kind);
  } finally {
    reader?.close();
  }
}

/**
 * Creates the file under a temporary name, so that no crash or full disk leaves an empty one, which counts as damaged.
 */
function createDatabaseFile(file: string, pragmas: readonly string[]): void {
  const temporary = `${file}.new`;
  try {
    // The database will hold private keys. SQLite gives its journals the same mode as this file.
    writeFileSync(temporary, '', { mode: 0o600 });
    const sqlite = new Sqlite(temporary);
    try {
      for (const pragma of [...pragmas, 'journal_mode = WAL']) sqlite.pragma(pragma);
    } finally {
      sqlite.close();
    }
    // The log of a database that was moved away may hold its last writes, and must not be played into this one.
    const log = `${file}-wal`;
    if (statSync(log, { throwIfNoEntry: false })?.size) renameSync(log, `${log}.left-${Date.now()}`);
    renameSync(temporary, file);
  } finally {
    rmSync(temporary, { force: true });
  }
}

/** Checks and opens a database file, or creates it with these pragmas. */
export function openDatabaseFile(file: string, kind: DatabaseKind, pragmas: readonly string[] = []): Sqlite.Database {
  if (existsSync(file)) checkDatabaseFile(file, kind);
  else if (file !== ':memory:') createDatabaseFile(file, pragmas);
  return new Sqlite(file);
}
