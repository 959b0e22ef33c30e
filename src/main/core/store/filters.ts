import { filterRuleSchema, type Filter, type FilterRule } from '#shared/model/filter';
import type { Database } from './database';

export class FilterStore {
  readonly #db: Database;

  constructor(db: Database) {
    this.#db = db;
  }

  /** All filters, oldest first. */
  all(): Filter[] {
    return this.#db
      .all<{ id: number; rule: string; fault: string | null }>('SELECT * FROM filters ORDER BY id')
      .map(({ id, rule, fault }) => ({ ...filterRuleSchema.parse(JSON.parse(rule)), id, fault: fault ?? undefined }));
  }

  /** Replaces the filter with this `id`, or adds a new filter if none is given. */
  save(rule: FilterRule, id?: number, fault?: string): Filter {
    const row = { id: id ?? null, rule: JSON.stringify(filterRuleSchema.parse(rule)), fault: fault ?? null };
    const sql = 'REPLACE INTO filters VALUES (@id, @rule, @fault) RETURNING id';
    return { ...rule, ...this.#db.durably(() => this.#db.one<{ id: number }>(sql, row)), fault };
  }

  remove(id: number): void {
    this.#db.durably(() => this.#db.run('DELETE FROM filters WHERE id = @id', { id }));
  }
}
