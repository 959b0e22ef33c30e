import type Sqlite from 'better-sqlite3';
import { guardingDamage } from '#common/disk/database-file';
import { openDatabase, type DatabaseSchema } from '#common/disk/open-database';
import { MIGRATIONS } from './migrations';

export type Value = string | number | null;
export type Bindings = Record<string, Value>;

/** Purges come in batches, so the write-ahead log is emptied this long after the first. */
const EMPTY_LOG_MS = 500;
const REMEDY =
  'It holds your keys, drafts and saved threads, so keep it. Copy the whole data folder, then put an earlier copy of this file in its place, or remove it and its -wal file and restore a backup.';

/** SQLite with its statements prepared once. Values only ever travel as `@name` bindings. */
export class Database {
  readonly #sqlite: Sqlite.Database;
  readonly #statements = new Map<string, Sqlite.Statement<[Bindings]>>();
  readonly #schema: DatabaseSchema;
  #emptying: NodeJS.Timeout | undefined;

  /** Opens the file and brings it up to date. A file that cannot be used is left as it was. */
  constructor(file: string, migrations: readonly string[] = MIGRATIONS) {
    // Purged posts must not stay readable in the file's free pages.
    this.#schema = { migrations, remedy: REMEDY, pragmas: ['secure_delete = ON'] };
    this.#sqlite = openDatabase(file, this.#schema);
  }

  #prepare(sql: string): Sqlite.Statement<[Bindings]> {
    let statement = this.#statements.get(sql);
    if (!statement) this.#statements.set(sql, (statement = this.#sqlite.prepare<[Bindings]>(sql)));
    return statement;
  }

  /** Returns how many rows changed. */
  run(sql: string, bindings: Bindings = {}): number {
    return guardingDamage(this.#sqlite, this.#schema, () => this.#prepare(sql).run(bindings).changes);
  }

  /** Returns every row. The type `Row` is not checked. */
  all<Row>(sql: string, bindings: Bindings = {}): Row[] {
    return guardingDamage(this.#sqlite, this.#schema, () => this.#prepare(sql).all(bindings) as Row[]);
  }

  get<Row>(sql: string, bindings: Bindings = {}): Row | undefined {
    return guardingDamage(this.#sqlite, this.#schema, () => this.#prepare(sql).get(bindings) as Row | undefined);
  }

  /** Returns the row of a statement that always gives one, such as an upsert with `RETURNING`. */
  one<Row>(sql: string, bindings: Bindings = {}): Row {
    const row = this.get<Row>(sql, bindings);
    if (row === undefined) throw new Error(`No row came from: ${sql}`);
    return row;
  }

  transaction<T>(work: () => T): T {
    return guardingDamage(this.#sqlite, this.#schema, this.#sqlite.transaction(work));
  }

  /** A transaction that also survives a power cut. A plain `transaction` survives only a crash, and costs no fsync. */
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
