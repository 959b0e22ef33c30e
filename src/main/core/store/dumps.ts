import type { Dump } from '#shared/model/dump';
import type { OutboxEntry } from '#shared/model/outbox';
import type { Database } from './database';

/** A board rounds the time of a post up to a whole second. */
const ROUNDING_SECONDS = 1;

export class DumpStore {
  readonly #db: Database;

  constructor(db: Database) {
    this.#db = db;
  }

  all(): Dump[] {
    return this.#db.all<{ dump: string }>('SELECT dump FROM dumps ORDER BY id').map(({ dump }) => parse(dump));
  }

  get(key: string): Dump | undefined {
    const row = this.#db.get<{ dump: string }>('SELECT dump FROM dumps WHERE key = @key', { key });
    return row && parse(row.dump);
  }

  /** A dump with no post left is deleted. */
  save(dump: Dump): void {
    const { key } = dump;
    if (dump.posts.length === 0) this.#db.run('DELETE FROM dumps WHERE key = @key', { key });
    else {
      const sql = 'INSERT INTO dumps (key, dump) VALUES (@key, @dump) ON CONFLICT (key) DO UPDATE SET dump = @dump';
      this.#db.run(sql, { key, dump: JSON.stringify(dump) });
    }
  }

  /**
   * Takes the post of a settled outbox entry off its dump, and returns the dump if it did. Call it in the transaction
   * that settles the entry, or a crash between the two would send the post again.
   */
  takePosted({ key, target, status, fromForm }: OutboxEntry): Dump | undefined {
    const dump = fromForm?.dump === undefined ? undefined : this.get(fromForm.dump);
    if (dump?.sending !== key) return undefined;
    // A thread takes no reply until it is approved.
    const isTaken = status.state === 'accepted' || (status.state === 'pending' && target.thread !== undefined);
    if (!isTaken) return undefined;
    const rest: Dump = {
      ...dump,
      target: { ...target, thread: target.thread ?? status.postId },
      posts: dump.posts.slice(1),
      posted: dump.posted + 1,
      sending: undefined,
      reason: undefined,
      notBefore: dump.paceSeconds && Date.now() + (dump.paceSeconds + ROUNDING_SECONDS) * 1000,
      delays: 0,
    };
    this.save(rest);
    return rest;
  }
}

function parse(json: string): Dump {
  return JSON.parse(json) as Dump;
}
