import type { Database } from './database';

/** Codes have no dot, and names have one. */
const IS_CODE = "alias NOT LIKE '%.%'";

/**
 * Stores the directory's files, the keys that names and codes resolved to, and the user's subscriptions. Times are Unix
 * seconds.
 */
export class DirectoryStore {
  readonly #db: Database;

  constructor(db: Database) {
    this.#db = db;
  }

  file(name: string): { value: unknown; fetchedAt: number } | undefined {
    const row = this.#db.get<{ json: string; at: number }>(
      'SELECT json, fetched_at AS at FROM directory_files WHERE name = @name',
      { name },
    );
    return row && { value: JSON.parse(row.json), fetchedAt: row.at };
  }

  setFile(name: string, value: unknown): void {
    this.#db.run('REPLACE INTO directory_files VALUES (@name, @json, unixepoch())', {
      name,
      json: JSON.stringify(value),
    });
  }

  /** Moves back the times at which the directory's files were fetched and its codes resolved, so they expire sooner. */
  backdate(seconds: number): void {
    this.#db.run('UPDATE directory_files SET fetched_at = fetched_at - @seconds', { seconds });
    this.#db.run(`UPDATE aliases SET resolved_at = resolved_at - @seconds WHERE ${IS_CODE}`, { seconds });
  }

  alias(alias: string): { key: string; resolvedAt: number } | undefined {
    return this.#db.get('SELECT key, resolved_at AS resolvedAt FROM aliases WHERE alias = @alias', { alias });
  }

  setAlias(alias: string, key: string): void {
    this.#db.run('REPLACE INTO aliases VALUES (@alias, @key, unixepoch())', { alias, key });
  }

  forgetAlias(alias: string): void {
    this.#db.run('DELETE FROM aliases WHERE alias = @alias', { alias });
  }

  codeOf(key: string): string | undefined {
    const sql = `SELECT alias FROM aliases WHERE key = @key AND ${IS_CODE} ORDER BY resolved_at DESC`;
    return this.#db.get<{ alias: string }>(sql, { key })?.alias;
  }

  /** The subscriptions, oldest first. `key` is the address itself unless an alias of that name is known. */
  subscriptions(): { address: string; key: string }[] {
    return this.#db.all(
      'SELECT address, coalesce(key, address) AS key FROM subscriptions LEFT JOIN aliases ON alias = address ORDER BY id',
    );
  }

  /** Returns whether the subscription is new. */
  subscribe(address: string): boolean {
    const sql = 'INSERT OR IGNORE INTO subscriptions (address) VALUES (@address)';
    return this.#db.durably(() => this.#db.run(sql, { address })) > 0;
  }

  /** Ends a subscription. Given a board's key, it also ends the subscriptions to that board's name and code. */
  unsubscribe(address: string): void {
    const sql =
      'DELETE FROM subscriptions WHERE address = @address OR address IN (SELECT alias FROM aliases WHERE key = @address)';
    this.#db.durably(() => this.#db.run(sql, { address }));
  }
}
