import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Statements } from './statements';

const BLOCKS_PER_TURN = 50;

/** Whether the row's block is needed by itself: by a pin, a hold or the file tree. */
const IS_ROOT = `(hash IN (SELECT hash FROM pins) OR hash IN (SELECT hash FROM holds)
  OR hash IN (SELECT hash FROM files WHERE hash NOT NULL))`;
/**
 * The blocks under a root, or under a block touched at or after `:cutoff`. Most blocks are posts, which have no links,
 * so this is a small part of the store.
 */
const LINKED = `
  WITH RECURSIVE linked (hash) AS (
    SELECT link.value FROM blocks INDEXED BY blocks_with_links, json_each(links) AS link
      WHERE links NOT NULL AND (touched_at >= :cutoff OR ${IS_ROOT})
    UNION SELECT link.value FROM linked JOIN blocks USING (hash), json_each(links) AS link
  ) SELECT hash FROM linked`;
const OLD_BLOCKS = `SELECT hash, touched_at AS touchedAt, ${IS_ROOT} AS isRoot FROM blocks
  WHERE (touched_at, hash) > (:touchedAt, :hash) AND touched_at < :cutoff ORDER BY touched_at, hash LIMIT 1000`;

interface OldBlock {
  hash: string;
  touchedAt: number;
  isRoot: number;
}

export class GarbageCollector {
  readonly #sql: Statements;
  readonly #graceMs: number;
  readonly #writers = new Set<{ startedAt: number }>();

  constructor(sql: Statements, graceMs: number) {
    this.#sql = sql;
    this.#graceMs = graceMs;
  }

  /** Spares every block that is stored while `work` runs, however long `work` takes to pin them. */
  async protect<Result>(work: () => Promise<Result>): Promise<Result> {
    const writer = { startedAt: Date.now() };
    this.#writers.add(writer);
    try {
      return await work();
    } finally {
      this.#writers.delete(writer);
    }
  }

  /** Which of these blocks a pin, a hold or the file tree needs. A grace period does not count. */
  neededAmong(hashes: readonly string[]): Set<string> {
    const sql = `SELECT hash FROM (SELECT value AS hash FROM json_each(:hashes)) WHERE ${IS_ROOT} OR hash IN (${LINKED})`;
    const rows = this.#sql.all<{ hash: string }>(sql, {
      hashes: JSON.stringify(hashes),
      cutoff: Number.MAX_SAFE_INTEGER,
    });
    return new Set(rows.map((row) => row.hash));
  }

  /** Deletes the blocks that nothing has needed for the grace period, and returns their hashes. */
  async collect(signal: AbortSignal): Promise<string[]> {
    const cutoff = Math.min(Date.now() - this.#graceMs, ...[...this.#writers].map((writer) => writer.startedAt));
    const linked = new Set(this.#sql.all<{ hash: string }>(LINKED, { cutoff }).map(({ hash }) => hash));
    const removed: string[] = [];
    for (let last: OldBlock | undefined = { hash: '', touchedAt: -1, isRoot: 0 }; last;) {
      const blocks: OldBlock[] = this.#sql.all<OldBlock>(OLD_BLOCKS, {
        hash: last.hash,
        touchedAt: last.touchedAt,
        cutoff,
      });
      last = blocks.at(-1);
      const garbage = blocks.filter(({ hash, isRoot }) => !isRoot && !linked.has(hash));
      for (let start = 0; start < garbage.length; start += BLOCKS_PER_TURN) {
        this.#sql.transaction(() => {
          for (const { hash } of garbage.slice(start, start + BLOCKS_PER_TURN)) {
            // A block that was pinned or held after the garbage was listed has a new `touched_at`, and so is spared.
            if (this.#sql.run('DELETE FROM blocks WHERE hash = ? AND touched_at < ?', hash, cutoff)) removed.push(hash);
          }
        });
        await nextTurn(undefined, { signal });
      }
      await nextTurn(undefined, { signal });
    }
    while (this.#sql.shrink()) await nextTurn(undefined, { signal });
    return removed;
  }
}
