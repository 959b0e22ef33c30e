import type { BoardTables } from '../internals';
import { IS_BY_POSTER, posterValues } from './post-scan';

// What has changed since the last record. Triggers note each change in the transaction that makes it, so neither a
// crash nor a wrong clock can hide one. They are temporary, which keeps them out of the file and its backups.

type Kind = 'post' | 'author' | 'purged reply' | 'purged thread';

const note = (kind: Kind, id: string, from = ''): string =>
  `INSERT INTO fiveleaf_changes SELECT '${kind}', ${id} ${from || `WHERE ${id} NOT NULL`};`;
const postOf = (row: string): string => `FROM comments WHERE cid = ${row}.commentCid`;
const about = (row: string): string =>
  `${note('post', `${row}.commentCid`)} SELECT fiveleaf_changed(postCid) ${postOf(row)};`;

const ADDED = `${note('post', 'new.cid')} SELECT fiveleaf_changed(new.postCid);`;
const GONE = `
  INSERT INTO fiveleaf_changes VALUES (iif(old.depth = 0, 'purged thread', 'purged reply'), old.cid);
  ${note('post', 'old.parentCid')} ${note('author', 'old.authorSignerAddress')} SELECT fiveleaf_changed(old.postCid);`;
// An author's ban, flairs and score are in the updates of all their posts.
const MODERATED = `${about('new')} ${note('author', 'new.targetAuthorSignerAddress')}`;
const VOTED = `${about('new')} ${note('author', 'authorSignerAddress', postOf('new'))}`;

const TRIGGERS = [
  ['INSERT', 'comments', ADDED],
  ['UPDATE', 'comments', ADDED],
  ['UPDATE OF cid', 'comments', GONE],
  ['DELETE', 'comments', GONE],
  ['INSERT', 'commentEdits', about('new')],
  ['DELETE', 'commentEdits', about('old')],
  ['INSERT', 'commentModerations', MODERATED],
  ['UPDATE', 'commentModerations', MODERATED],
  ['INSERT', 'votes', VOTED],
];

/** `onChange` gets the thread's cid. It runs inside the statement, so it must not use the database. */
export function watchChanges({ _db: db }: BoardTables, onChange: (thread: string) => void): void {
  db.function('fiveleaf_changed', (thread: string) => onChange(thread));
  for (const [index, [event, table, body]] of TRIGGERS.entries())
    db.exec(`CREATE TEMP TRIGGER fiveleaf_${index} AFTER ${event} ON main.${table} BEGIN ${body} END`);
}

const MARKED = {
  threads: 'SELECT cid FROM comments WHERE parentCid IS NULL',
  parents: 'SELECT DISTINCT parentCid FROM comments WHERE parentCid NOT NULL',
  // pkc-js's table of updates has rows only if pkc-js has published the board since Fiveleaf's publisher last did.
  unpublished: `SELECT cid FROM comments
    WHERE cid NOT IN (SELECT cid FROM fiveleaf_updates) OR cid IN (SELECT cid FROM commentUpdates)`,
};

export function markChanged({ _db: db }: BoardTables, which: keyof typeof MARKED): void {
  db.prepare(`INSERT INTO fiveleaf_changes SELECT 'post', * FROM (${MARKED[which]})`).run();
}

export interface Change {
  rowid: number;
  kind: Kind;
  /** A post's cid, or an author's address. */
  id: string;
}

export function lastChange({ _db: db }: BoardTables): number {
  return db.prepare<[], number | null>('SELECT max(rowid) FROM fiveleaf_changes').pluck().get() ?? 0;
}

/** The changes up to `last`, read a few at a time so that the caller can pause. */
export function* changesUpTo({ _db: db }: BoardTables, last: number): Generator<Change> {
  const sql = 'SELECT rowid, kind, id FROM fiveleaf_changes WHERE rowid > ? AND rowid <= ? ORDER BY rowid LIMIT 1000';
  for (let after: number | undefined = 0; after !== undefined;) {
    const changes: Change[] = db.prepare<number[], Change>(sql).all(after, last);
    yield* changes;
    after = changes.at(-1)?.rowid;
  }
}

export function forgetChanges({ _db: db }: BoardTables, last: number): void {
  db.prepare('DELETE FROM fiveleaf_changes WHERE rowid <= ?').run(last);
}

/** The cids of an author's posts, under any alias too. */
export function postsBy({ _db: db }: BoardTables, address: string): string[] {
  const sql = `SELECT cid FROM comments c WHERE ${IS_BY_POSTER}`;
  return db.prepare<[object], string>(sql).pluck().all(posterValues(address));
}

export interface Place {
  cid: string;
  parent: string | null;
  depth: number;
}

/** Gives nothing for a post that has been purged. */
export function placeOf({ _db: db }: BoardTables, cid: string): Place | undefined {
  return db.prepare<[string], Place>('SELECT cid, parentCid AS parent, depth FROM comments WHERE cid = ?').get(cid);
}
