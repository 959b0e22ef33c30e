import type { CID } from 'multiformats/cid';
import { hashOf } from '../block-format';
import type { Blocks } from './blocks';
import type { Statements } from './statements';

export interface Hold {
  holder: string;
  cid: string;
  bytes: number;
}

/** The DAGs that Fiveleaf keeps, one for each holder, and which blocks of shared files no peer has fetched yet. */
export class Holds {
  readonly #sql: Statements;
  readonly #blocks: Blocks;

  constructor(sql: Statements, blocks: Blocks) {
    this.#sql = sql;
    this.#blocks = blocks;
  }

  set(holder: string, cid: CID, bytes: number, unsent: readonly CID[] = []): void {
    this.#sql.transaction(() => {
      this.release(holder);
      this.#sql.run('INSERT INTO holds VALUES (?, ?, ?, ?)', holder, hashOf(cid), cid.toString(), bytes);
      for (const block of unsent) {
        this.#sql.run('INSERT OR IGNORE INTO unsent_blocks (hash, holder) VALUES (?, ?)', hashOf(block), holder);
      }
    });
  }

  release(holder: string): void {
    const hold = this.#sql.get<{ hash: string }>('SELECT hash FROM holds WHERE holder = ?', holder);
    if (hold === undefined) return;
    this.#blocks.touch(hold.hash);
    this.#sql.run('DELETE FROM holds WHERE holder = ?', holder);
  }

  list(prefix: string): Hold[] {
    return this.#sql.all<Hold>(
      'SELECT holder, cid, bytes FROM holds WHERE substr(holder, 1, length(:prefix)) = :prefix ORDER BY holder',
      { prefix },
    );
  }

  get(holder: string): Hold | undefined {
    return this.#sql.get<Hold>('SELECT holder, cid, bytes FROM holds WHERE holder = ?', holder);
  }

  isHeld(cid: CID): boolean {
    return this.#sql.get('SELECT 1 FROM holds WHERE hash = ?', hashOf(cid)) !== undefined;
  }

  hasUnsentBlocks(root: CID): boolean {
    const query = 'SELECT 1 FROM holds JOIN unsent_blocks USING (holder) WHERE holds.hash = ? LIMIT 1';
    return this.#sql.get(query, hashOf(root)) !== undefined;
  }

  isUnsent(block: CID): boolean {
    return this.#sql.get('SELECT 1 FROM unsent_blocks WHERE hash = ? LIMIT 1', hashOf(block)) !== undefined;
  }

  markSent(block: CID): void {
    this.#sql.run('DELETE FROM unsent_blocks WHERE hash = ?', hashOf(block));
  }
}
