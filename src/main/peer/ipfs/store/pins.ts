import type { CID } from 'multiformats/cid';
import { hashOf } from '../block-format';
import type { Blocks } from './blocks';
import type { Statements } from './statements';

/** The RPC's pins. All are recursive, and the caller of `add` must have stored the whole DAG. */
export class Pins {
  readonly #sql: Statements;
  readonly #blocks: Blocks;

  constructor(sql: Statements, blocks: Blocks) {
    this.#sql = sql;
    this.#blocks = blocks;
  }

  add(cid: CID): void {
    this.#sql.run('INSERT OR IGNORE INTO pins (hash, cid) VALUES (?, ?)', hashOf(cid), cid.toString());
  }

  has(cid: CID): boolean {
    return this.#sql.get('SELECT 1 FROM pins WHERE hash = ?', hashOf(cid)) !== undefined;
  }

  list(): string[] {
    return this.#sql.all<{ cid: string }>('SELECT cid FROM pins').map((pin) => pin.cid);
  }

  remove(cid: CID): boolean {
    return this.#sql.transaction(() => {
      this.#blocks.touch(hashOf(cid));
      return this.#sql.run('DELETE FROM pins WHERE hash = ?', hashOf(cid)) > 0;
    });
  }
}
