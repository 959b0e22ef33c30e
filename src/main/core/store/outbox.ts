import type { OutboxEntry } from '#shared/model/outbox';
import type { Submission } from '#common/submission';
import type { Database } from './database';

export interface OutboxItem {
  entry: OutboxEntry;
  submission?: Submission;
  /** Whether the board may have this submission. While it may, nothing else may be sent in its place. */
  maybeDelivered: boolean;
  /** Until when, in Unix seconds, an entry that is off the list is kept so that it is not sent twice. */
  hiddenUntil?: number;
  /** The last attempt failed for a cause that may pass by itself, such as a board that is offline. Not stored. */
  isTransient?: boolean;
}

interface OutboxRow {
  entry: string;
  submission: string | null;
  maybe_delivered: number;
  hidden_until: number | null;
}

export class OutboxStore {
  readonly #db: Database;

  constructor(db: Database) {
    this.#db = db;
  }

  all(): OutboxItem[] {
    return this.#db.all<OutboxRow>('SELECT * FROM outbox ORDER BY id').map((row) => ({
      entry: JSON.parse(row.entry) as OutboxEntry,
      submission: row.submission === null ? undefined : (JSON.parse(row.submission) as Submission),
      maybeDelivered: row.maybe_delivered === 1,
      hiddenUntil: row.hidden_until ?? undefined,
    }));
  }

  save({ entry, submission, maybeDelivered, hiddenUntil }: OutboxItem): void {
    this.#db.durably(() =>
      this.#db.run(
        `INSERT INTO outbox (key, entry, submission, maybe_delivered, hidden_until)
         VALUES (@key, @entry, @submission, @maybe, @hidden)
         ON CONFLICT (key) DO UPDATE SET entry = @entry, submission = @submission, maybe_delivered = @maybe,
           hidden_until = @hidden`,
        {
          key: entry.key,
          entry: JSON.stringify(entry),
          submission: submission ? JSON.stringify(submission) : null,
          maybe: Number(maybeDelivered),
          hidden: hiddenUntil ?? null,
        },
      ),
    );
  }

  remove(key: string): void {
    this.#db.run('DELETE FROM outbox WHERE key = @key', { key });
  }
}
