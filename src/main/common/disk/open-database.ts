import type Sqlite from 'better-sqlite3';
import { FiveleafError, messageOf } from '#shared/model/errors';
import { explainDatabaseError, openDatabaseFile } from './database-file';

/** Describes a database whose tables Fiveleaf itself defines. */
export interface DatabaseSchema {
  /** SQL scripts, oldest first. The file's `user_version` counts the scripts that have been run on it. */
  migrations: readonly string[];
  /** Tells the user what to do about a damaged file. */
  remedy: string;
  /** Pragmas that SQLite honours only while a file is still empty. */
  creationPragmas?: readonly string[];
  /** Pragmas to set at every opening, before any migration runs. */
  pragmas?: readonly string[];
}

/** 2 MB of cache in place of better-sqlite3's 16, for a file that the system's own cache serves as well. */
export const SMALL_CACHE = 'cache_size = -2000';

/** With WAL and `synchronous = NORMAL`, a commit survives a crash of the process without costing an fsync. */
const COMMON_PRAGMAS = ['journal_mode = WAL', 'synchronous = NORMAL', 'foreign_keys = ON'];

/** All pending migrations share one transaction, so the release that wrote a file can still open it if one fails. */
function migrate(sqlite: Sqlite.Database, migrations: readonly string[]): void {
  const version = Number(sqlite.pragma('user_version', { simple: true }));
  if (version >= migrations.length) return;
  sqlite.transaction(() => {
    for (const sql of migrations.slice(version)) sqlite.exec(sql);
    sqlite.pragma(`user_version = ${migrations.length}`);
  })();
}

/** Opens or creates a database and brings it up to date. A file that cannot be used is left as it was. */
export function openDatabase(file: string, schema: DatabaseSchema): Sqlite.Database {
  const { migrations, remedy, creationPragmas, pragmas = [] } = schema;
  let sqlite: Sqlite.Database | undefined;
  try {
    sqlite = openDatabaseFile(file, { newestVersion: migrations.length, remedy }, creationPragmas);
    for (const pragma of [...COMMON_PRAGMAS, ...pragmas]) sqlite.pragma(pragma);
    migrate(sqlite, migrations);
    return sqlite;
  } catch (error) {
    sqlite?.close();
    const explained = explainDatabaseError(error, file, schema);
    if (explained instanceof FiveleafError) throw explained;
    throw new FiveleafError('internal', `The database ${file} cannot be opened: ${messageOf(error)}.`);
  }
}
