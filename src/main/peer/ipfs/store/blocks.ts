import * as dagPb from '@ipld/dag-pb';
import type { CID } from 'multiformats/cid';
import { hashOf, linksOf } from '../block-format';
import type { Statements } from './statements';

export class Blocks {
  readonly #sql: Statements;
  readonly #listeners: ((cid: CID) => void)[] = [];

  constructor(sql: Statements) {
    this.#sql = sql;
  }

  get(cid: CID): Uint8Array | undefined {
    return this.#sql.get<{ data: Buffer }>('SELECT data FROM blocks WHERE hash = ?', hashOf(cid))?.data;
  }

  /** 0 for a block that is not here. */
  sizeOf(cid: CID): number {
    return (
      this.#sql.get<{ size: number }>('SELECT length(data) AS size FROM blocks WHERE hash = ?', hashOf(cid))?.size ?? 0
    );
  }

  /** Stores a block that is known to match its CID. Storing it again renews its grace period. */
  put(cid: CID, block: Uint8Array): void {
    const links = cid.code === dagPb.code ? linksOf(block).map(hashOf) : [];
    // The same bytes may arrive first as a raw block and then as a node with links, or the other way round.
    this.#sql.run(
      `INSERT INTO blocks (hash, touched_at, links, data) VALUES (?, ?, ?, ?)
       ON CONFLICT DO UPDATE SET touched_at = excluded.touched_at, links = coalesce(links, excluded.links)`,
      hashOf(cid),
      Date.now(),
      links.length > 0 ? JSON.stringify(links) : null,
      block,
    );
    for (const listener of this.#listeners) listener(cid);
  }

  onPut(listener: (cid: CID) => void): void {
    this.#listeners.push(listener);
  }

  /** Starts the grace period of a block, and with it of everything under the block. */
  touch(hash: string): void {
    this.#sql.run('UPDATE blocks SET touched_at = ? WHERE hash = ?', Date.now(), hash);
  }

  /** Ends the grace period of everything under a block. */
  expire(root: CID): void {
    this.#sql.run(
      `WITH RECURSIVE under (hash) AS (
         SELECT ? UNION SELECT link.value FROM under JOIN blocks USING (hash), json_each(blocks.links) AS link
       ) UPDATE blocks SET touched_at = 0 WHERE hash IN under`,
      hashOf(root),
    );
  }

  remove(cid: CID): boolean {
    return this.#sql.run('DELETE FROM blocks WHERE hash = ?', hashOf(cid)) > 0;
  }
}
