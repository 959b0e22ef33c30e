import type { ThreadRef } from '#shared/model/refs';
import { REPLY_GROUP, type TreeRow } from '#shared/model/watching';
import { BOARD_ID } from './boards';
import type { Bindings, Database } from './database';

const THREAD_ID = `(SELECT id FROM threads WHERE board_id = ${BOARD_ID} AND key = @thread)`;
const postIdOf = (key: string): string => `(SELECT id FROM posts WHERE board_id = ${BOARD_ID} AND key = ${key})`;
const REPLIES = `posts WHERE thread_id = ${THREAD_ID} AND id != ${postIdOf('@thread')}`;
const SORTED = `tree_rows WHERE thread_id = ${THREAD_ID}`;
const IS_UNSORTED = 'id NOT IN (SELECT post_id FROM tree_rows)';
/** How many groups of replies a slice has: two before the post in view, and enough after it for a tall window. */
const SLICE_GROUPS = 8;

export interface Slice {
  /** The ids of a few groups of replies. */
  ids: string[];
  /** The rows of those that have been sorted into the tree. */
  rows: TreeRow[];
  before: number;
  after: number;
}

const bind = ({ site, board, thread }: ThreadRef): Bindings => ({ site, board, thread });

/** The orders in which a thread's replies are shown: oldest first, or as a tree and then those that came later. */
export class ReplyOrders {
  readonly #db: Database;

  constructor(db: Database) {
    this.#db = db;
  }

  /** The tree as it was last kept, less the posts that have been purged. */
  tree(ref: ThreadRef, from = 0, count = -1): TreeRow[] {
    return this.#db.all(
      `SELECT key AS id, depth FROM (SELECT post_id FROM ${SORTED} ORDER BY position LIMIT @count OFFSET @from)
       JOIN tree_rows USING (post_id) JOIN posts ON posts.id = post_id ORDER BY position`,
      { ...bind(ref), from, count },
    );
  }

  keepTree(ref: ThreadRef, rows: readonly TreeRow[]): void {
    this.#db.transaction(() => {
      this.#db.run(`DELETE FROM ${SORTED}`, bind(ref));
      this.#db.run(
        `INSERT INTO tree_rows SELECT p.id, p.thread_id, j.key, j.value ->> 'depth'
         FROM json_each(@rows) j CROSS JOIN posts p ON p.board_id = ${BOARD_ID} AND p.key = j.value ->> 'id'`,
        { ...bind(ref), rows: JSON.stringify(rows) },
      );
    });
  }

  /** The replies around the post `near`, or else the first. Of all the others it only counts entries of an index. */
  slice(ref: ThreadRef, near: string | undefined, asTree: boolean): Slice {
    const bindings = { ...bind(ref), near: near ?? null };
    const count = (what: string): number =>
      this.#db.one<{ count: number }>(`SELECT count(*) AS count FROM ${what}`, bindings).count;
    const total = count(REPLIES);
    const sorted = asTree ? count(SORTED) : 0;
    const rest = asTree ? `${REPLIES} AND ${IS_UNSORTED}` : REPLIES;

    let at = 0;
    if (total > SLICE_GROUPS * REPLY_GROUP) {
      const nearRow = `tree_rows WHERE post_id = ${postIdOf('@near')}`;
      const nearNumber = `SELECT coalesce(number, 9e18) FROM posts WHERE id = ${postIdOf('@near')}`;
      if (asTree && count(nearRow) > 0) at = count(`${SORTED} AND position < (SELECT position FROM ${nearRow})`);
      else if (count(`${REPLIES} AND id = ${postIdOf('@near')}`) > 0)
        at = sorted + count(`${rest} AND number < (${nearNumber})`);
    }
    const before = Math.max(0, Math.floor(at / REPLY_GROUP) - 2) * REPLY_GROUP;
    const length = Math.min(SLICE_GROUPS * REPLY_GROUP, total - before);
    const rows = asTree ? this.tree(ref, before, length) : [];
    const others = this.#db.all<{ id: string }>(
      `SELECT key AS id FROM posts WHERE id IN (
         SELECT id FROM ${rest} ORDER BY number NULLS LAST, id LIMIT @count OFFSET @from)`,
      { ...bindings, from: Math.max(0, before - sorted), count: length - rows.length },
    );
    return { ids: [...rows, ...others].map(({ id }) => id), rows, before, after: total - before - length };
  }
}
