import type { Database, Statement } from 'better-sqlite3';
import { guardingDamage } from '#common/disk/database-file';
import { ENGINE_DATABASE } from './database';

/** Runs SQL, preparing each text once, so that a query can be written where it is used. */
export class Statements {
  readonly #database: Database;
  readonly #prepared = new Map<string, Statement>();

  constructor(database: Database) {
    this.#database = database;
  }

  /** Returns how many rows changed. */
  run(sql: string, ...values: unknown[]): number {
    return guardingDamage(this.#database, ENGINE_DATABASE, () => this.#prepare(sql).run(...values).changes);
  }

  all<Row>(sql: string, ...values: unknown[]): Row[] {
    return guardingDamage(this.#database, ENGINE_DATABASE, () => this.#prepare(sql).all(...values) as Row[]);
  }

  get<Row>(sql: string, ...values: unknown[]): Row | undefined {
    return this.all<Row>(sql, ...values)[0];
  }

  transaction<Result>(work: () => Result): Result {
    return guardingDamage(this.#database, ENGINE_DATABASE, this.#database.transaction(work));
  }

  /** Hands some of the space of deleted rows back to the file system, and says whether there is more. */
  shrink(): boolean {
    const freePages = (): number => Number(this.#database.pragma('freelist_count', { simple: true }));
    const before = freePages();
    this.#database.exec('PRAGMA incremental_vacuum(1024)');
    return freePages() > 0 && freePages() < before;
  }

  #prepare(sql: string): Statement {
    const statement = this.#prepared.get(sql) ?? this.#database.prepare(sql);
    this.#prepared.set(sql, statement);
    return statement;
  }
}
