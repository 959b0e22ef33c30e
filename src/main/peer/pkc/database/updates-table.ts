import type { BoardTables } from '../internals';

// Each post as it was last signed: the text of its entry in a page, and all that lists are sorted and counted by.

/** Flags are 0 or 1. */
export interface Listed {
  cid: string;
  timestamp: number;
  number: number | null;
  /** Neither queued, rejected, removed nor deleted. */
  isShown: number;
  isPinned: number;
  upvotes: number;
  downvotes: number;
  replyCount: number;
  lastReplyAt: number | null;
  /** For a thread, its place in the bump order. */
  bumpedAt: number | null;
  bumpNumber: number | null;
  /** A hash of all that the update says but `updatedAt`. The two together identify the entry's text. */
  digest: string;
  updatedAt: number;
  /** The size of the entry's text. */
  bytes: number;
}

export interface EntryText {
  comment: string;
  commentUpdate: string;
}

export interface UpdateRow extends Listed, EntryText {
  parent: string | null;
  poster: string;
  isQueued: number;
  isRejected: number;
}

const LISTED = `SELECT cid, timestamp, number, isShown, isPinned, upvotes, downvotes, replyCount, lastReplyAt, bumpedAt,
  bumpNumber, digest, updatedAt, bytes FROM fiveleaf_updates`;
const COLUMNS = `cid parent timestamp number poster isQueued isShown isRejected isPinned upvotes downvotes replyCount
  lastReplyAt bumpedAt bumpNumber digest updatedAt bytes comment commentUpdate`.split(/\s+/);
const WRITE = `INSERT INTO fiveleaf_updates (${COLUMNS.join()}) VALUES (@${COLUMNS.join(', @')})
  ON CONFLICT DO UPDATE SET ${COLUMNS.slice(1)
    .map((name) => `${name} = @${name}`)
    .join()}`;

/** The direct replies to a post, or with `null` the threads. Queued posts are left out. */
export function listedUnder({ _db: db }: BoardTables, parent: string | null): Listed[] {
  return db.prepare<[string | null], Listed>(`${LISTED} WHERE parent IS ? AND NOT isQueued`).all(parent);
}

/** A thread's replies at all depths. */
export function listedIn({ _db: db }: BoardTables, thread: string): Listed[] {
  const sql = `${LISTED} WHERE cid IN (SELECT cid FROM comments WHERE postCid = ? AND depth > 0) AND NOT isQueued`;
  return db.prepare<[string], Listed>(sql).all(thread);
}

export function listedInQueue({ _db: db }: BoardTables): Listed[] {
  return db.prepare<[], Listed>(`${LISTED} WHERE isQueued`).all();
}

/** Gives nothing if the post has been purged since it was listed. */
export function entryText({ _db: db }: Pick<BoardTables, '_db'>, cid: string): EntryText | undefined {
  return db.prepare<[string], EntryText>('SELECT comment, commentUpdate FROM fiveleaf_updates WHERE cid = ?').get(cid);
}

export function storedUpdate({ _db: db }: BoardTables, cid: string): UpdateRow | undefined {
  return db.prepare<[string], UpdateRow>('SELECT * FROM fiveleaf_updates WHERE cid = ?').get(cid);
}

/** The date of the update that pkc-js has published for the post. A reader ignores any update that is not later. */
export function stockUpdatedAt({ _db: db }: BoardTables, cid: string): number | undefined {
  return db.prepare<[string], number>('SELECT updatedAt FROM commentUpdates WHERE cid = ?').pluck().get(cid);
}

/** Without a row, the post is no longer published. */
export function writeUpdate({ _db: db }: BoardTables, cid: string, row: UpdateRow | undefined): void {
  if (row) db.prepare(WRITE).run(row);
  else db.prepare('DELETE FROM fiveleaf_updates WHERE cid = ?').run(cid);
  db.prepare('DELETE FROM commentUpdates WHERE cid = ?').run(cid);
}

export function latestPost({ _db: db }: BoardTables, kind: 'thread' | 'any'): string | undefined {
  const sql = `SELECT cid FROM comments CROSS JOIN fiveleaf_updates USING (cid)
    WHERE NOT isQueued AND NOT isRejected ${kind === 'thread' ? 'AND parentCid IS NULL' : ''}
    ORDER BY comments.rowid DESC LIMIT 1`;
  return db.prepare<[], string>(sql).pluck().get();
}

export interface Activity {
  kind: 'thread' | 'reply' | 'vote';
  poster: string;
  timestamp: number;
}

const ACTIVITY = [
  `SELECT rowid, iif(parent IS NULL, 'thread', 'reply') AS kind, poster, timestamp FROM fiveleaf_updates
    WHERE rowid > ? AND isShown ORDER BY rowid LIMIT 1000`,
  `SELECT v.rowid, 'vote' AS kind, authorSignerAddress AS poster, v.timestamp FROM votes v
    CROSS JOIN fiveleaf_updates ON cid = commentCid WHERE v.rowid > ? AND isShown ORDER BY v.rowid LIMIT 1000`,
];

/** The posts that are shown and the votes on them, in batches so that the caller can pause. */
export function* activityOf({ _db: db }: BoardTables): Generator<Activity[]> {
  type Row = Activity & { rowid: number };
  for (const sql of ACTIVITY) {
    for (let after: number | undefined = 0; after !== undefined;) {
      const rows: Row[] = db.prepare<[number], Row>(sql).all(after);
      yield rows;
      after = rows.at(-1)?.rowid;
    }
  }
}
