import type Sqlite from 'better-sqlite3';
import { FiveleafError, messageOf } from '#shared/model/errors';
import { explainDatabaseError, guarded, openDatabaseFile, type DatabaseKind } from '#common/disk/database-file';
import { MIGRATIONS } from './migrations';

export type Value = string | number | null;
export type Bindings = Record<string, Value>;

/** Purges come in batches. */
const EMPTY_LOG_MS = 500;
const REMEDY =
  'It holds your keys, drafts and saved threads, so keep it. Copy the whole data folder, then put an earlier copy of this file in its place, or remove it and its -wal file and restore a backup.';

/** SQLite with its statements prepared once. Values only ever travel as `@name` bindings. */
export class Database {
  readonly #sqlite: Sqlite.Database;
  readonly #statements = new Map<string, Sqlite.Statement<[Bindings]>>();
  readonly #kind: DatabaseKind;
  #emptying: NodeJS.Timeout | undefined;

  /** Opens the file and brings it up to date. One that cannot be used is left exactly as it was. */
  constructor(file: string, migrations: readonly string[] = MIGRATIONS) {
    this.#kind = { newestVersion: migrations.length, remedy: REMEDY };
    let opened: Sqlite.Database | undefined;
    try {
      this.#sqlite = opened = openDatabaseFile(file, this.#kind);
      this.#migrate(migrations);
    } catch (error) {
      opened?.close();
      const explained = explainDatabaseError(error, file, this.#kind);
      if (explained instanceof FiveleafError) throw explained;
      throw new FiveleafError('internal', `The database ${file} cannot be opened: ${messageOf(error)}.`);
    }
  }

  #migrate(migrations: readonly string[]): void {
    const version = Number(this.#sqlite.pragma('user_version', { simple: true }));
    this.#sqlite.pragma('journal_mode = WAL');
    this.#sqlite.pragma('synchronous = NORMAL');
    this.#sqlite.pragma('foreign_keys = ON');
    // What was purged must not stay readable in the file's free pages.
    this.#sqlite.pragma('secure_delete = ON');
    migrations.slice(version).forEach((sql, index) =>
      this.transaction(() => {
        this.#sqlite.exec(sql);
        this.#sqlite.pragma(`user_version = ${version + index + 1}`);
      }),
    );
  }

  #prepare(sql: string): Sqlite.Statement<[Bindings]> {
    let statement = this.#statements.get(sql);
    if (!statement) this.#statements.set(sql, (statement = this.#sqlite.prepare<[Bindings]>(sql)));
    return statement;
  }

  /** Returns how many rows changed. */
  run(sql: string, bindings: Bindings = {}): number {
    return guarded(this.#sqlite, this.#kind, () => this.#prepare(sql).run(bindings).changes);
  }

  /** The caller vouches for the rows' shape. */
  all<Row>(sql: string, bindings: Bindings = {}): Row[] {
    return guarded(this.#sqlite, this.#kind, () => this.#prepare(sql).all(bindings) as Row[]);
  }

  get<Row>(sql: string, bindings: Bindings = {}): Row | undefined {
    return guarded(this.#sqlite, this.#kind, () => this.#prepare(sql).get(bindings) as Row | undefined);
  }

  /** For a statement that always gives a row, such as an upsert with `RETURNING`. */
  one<Row>(sql: string, bindings: Bindings = {}): Row {
    const row = this.get<Row>(sql, bindings);
    if (row === undefined) throw new Error(`No row came from: ${sql}`);
    return row;
  }

  transaction<T>(work: () => T): T {
    return guarded(this.#sqlite, this.#kind, this.#sqlite.transaction(work));
  }

  /** A transaction that also survives a power cut. Any other survives only a crash, and costs no disk flush. */
  durably<T>(work: () => T): T {
    if (this.#sqlite.inTransaction) return work();
    this.#sqlite.pragma('synchronous = FULL');
    try {
      return this.transaction(work);
    } finally {
      this.#sqlite.pragma('synchronous = NORMAL');
    }
  }

  /** The write-ahead log keeps old pages, and with them what was just erased, until it is emptied. */
  emptyLogSoon(): void {
    this.#emptying ??= setTimeout(() => {
      this.#emptying = undefined;
      try {
        this.#sqlite.pragma('wal_checkpoint(TRUNCATE)');
      } catch {
        // The disk is full. Closing the database empties the log too.
      }
    }, EMPTY_LOG_MS).unref();
  }

  /** What SQLite finds wrong with its own file. */
  faults(): string[] {
    return this.all<{ quick_check: string }>('PRAGMA quick_check(10)').flatMap(({ quick_check: line }) =>
      line === 'ok' ? [] : [line],
    );
  }

  close(): void {
    clearTimeout(this.#emptying);
    this.#sqlite.close();
  }
}
