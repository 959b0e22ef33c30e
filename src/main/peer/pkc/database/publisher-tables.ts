import type Sqlite from 'better-sqlite3';
import type { BoardTables } from '../internals';

// The publisher's own tables in a board's database. They can be rebuilt from pkc-js's.

const SCHEMA = `
  CREATE TABLE IF NOT EXISTS fiveleaf_changes (kind TEXT NOT NULL, id TEXT NOT NULL);

  CREATE TABLE IF NOT EXISTS fiveleaf_updates (
    cid TEXT PRIMARY KEY REFERENCES comments (cid) ON DELETE CASCADE,
    parent TEXT, timestamp INTEGER, number INTEGER, poster TEXT,
    isQueued INTEGER, isShown INTEGER, isRejected INTEGER, isPinned INTEGER,
    upvotes INTEGER, downvotes INTEGER, replyCount INTEGER, lastReplyAt INTEGER, bumpedAt INTEGER, bumpNumber INTEGER,
    digest TEXT, updatedAt INTEGER, bytes INTEGER, comment TEXT, commentUpdate TEXT);
  CREATE INDEX IF NOT EXISTS fiveleaf_index_updates ON fiveleaf_updates (parent);
  CREATE INDEX IF NOT EXISTS fiveleaf_index_queue ON fiveleaf_updates (timestamp) WHERE isQueued;
  CREATE INDEX IF NOT EXISTS fiveleaf_index_rejected ON fiveleaf_updates (timestamp) WHERE isRejected;

  CREATE TABLE IF NOT EXISTS fiveleaf_pages (
    cid TEXT NOT NULL, key TEXT, post TEXT REFERENCES comments (cid) ON DELETE SET NULL, ofRecord INTEGER NOT NULL DEFAULT 0);
  CREATE INDEX IF NOT EXISTS fiveleaf_index_pages ON fiveleaf_pages (post);
  CREATE INDEX IF NOT EXISTS fiveleaf_index_page_cids ON fiveleaf_pages (cid)`;

export function createPublisherTables({ _db: db }: BoardTables): void {
  db.exec(SCHEMA);
}

/** A backup leaves these out: they are large, and say what one IPFS node holds. */
export function dropRebuildableTables(db: Sqlite.Database): void {
  for (const table of ['fiveleaf_changes', 'fiveleaf_updates', 'fiveleaf_pages'])
    db.exec(`DROP TABLE IF EXISTS ${table}`);
}
