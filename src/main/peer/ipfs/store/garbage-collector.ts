import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Statements } from './statements';

const BLOCKS_PER_TURN = 200;

/** The blocks that are reachable from a pin, a hold, the file tree, or a block touched at or after `:cutoff`. */
const LIVE = `
  WITH RECURSIVE live (hash) AS (
    SELECT hash FROM pins
    UNION SELECT hash FROM holds
    UNION SELECT hash FROM files WHERE hash IS NOT NULL
    UNION SELECT hash FROM blocks WHERE touched_at >= :cutoff
    UNION SELECT link.value FROM live JOIN blocks USING (hash), json_each(blocks.links) AS link
  )`;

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

  /** The hashes of the blocks that a pin, a hold or the file tree needs. A grace period does not count. */
  needed(): Set<string> {
    const rows = this.#sql.all<{ hash: string }>(`${LIVE} SELECT hash FROM live`, { cutoff: Number.MAX_SAFE_INTEGER });
    return new Set(rows.map((row) => row.hash));
  }

  /** Deletes the blocks that nothing has needed for the grace period, and returns their hashes. */
  async collect(signal: AbortSignal): Promise<string[]> {
    const cutoff = Math.min(Date.now() - this.#graceMs, ...[...this.#writers].map((writer) => writer.startedAt));
    const garbage = this.#sql.all<{ hash: string }>(
      `${LIVE} SELECT hash FROM blocks WHERE touched_at < :cutoff AND hash NOT IN live`,
      { cutoff },
    );

    const removed: string[] = [];
    for (let start = 0; start < garbage.length; start += BLOCKS_PER_TURN) {
      this.#sql.transaction(() => {
        for (const { hash } of garbage.slice(start, start + BLOCKS_PER_TURN)) {
          // A block that was pinned or held after the garbage was listed has a new `touched_at`, and so is spared.
          if (this.#sql.run('DELETE FROM blocks WHERE hash = ? AND touched_at < ?', hash, cutoff)) removed.push(hash);
        }
      });
      await nextTurn(undefined, { signal });
    }
    while (this.#sql.shrink()) await nextTurn(undefined, { signal });
    return removed;
  }
}
