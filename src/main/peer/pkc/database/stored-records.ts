import type { SentComment, SentEdit } from '../../wire/request';
import type { BoardTables } from '../internals';
import { SUBTREE } from './set-aside';

// A running board's signed records, read through pkc-js's own connection and parsers, just as it reads them to publish.

export interface StoredEdit {
  rowid: number;
  /** Throws if the row is damaged. */
  read(): SentEdit | undefined;
}

/** The post as a page would hold it. */
export function publishedPost(tables: BoardTables, cid: string): SentComment | undefined {
  const row = tables._db.prepare<[string], object>('SELECT * FROM comments WHERE cid = ?').get(cid);
  const columns = Object.entries(row ?? {}).map(([name, value]): [string, unknown] => [`commentIpfs_${name}`, value]);
  return row && tables._parsePrefixedComment(Object.fromEntries(columns)).comment;
}

/** The cids of a post and of all the replies under it, parents first. */
export function subtreeOf({ _db: db }: BoardTables, cid: string): string[] {
  const sql = `SELECT cid FROM comments WHERE cid IN (${SUBTREE}) ORDER BY depth, rowid`;
  return db.prepare<[string], string>(sql).pluck().all(cid);
}

export function editedPosts({ _db: db }: BoardTables): string[] {
  return db.prepare<[], string>('SELECT DISTINCT commentCid FROM commentEdits ORDER BY rowid').pluck().all();
}

export function latestEdit(tables: BoardTables, cid: string): StoredEdit | undefined {
  const sql = `SELECT rowid, authorSignerAddress AS signer FROM commentEdits
    WHERE commentCid = ? AND isAuthorEdit ORDER BY rowid DESC LIMIT 1`;
  const row = tables._db.prepare<[string], { rowid: number; signer: string }>(sql).get(cid);
  return row && { rowid: row.rowid, read: () => tables._queryLatestAuthorEdit(cid, row.signer) };
}

export function deleteEdit({ _db: db }: BoardTables, rowid: number): void {
  db.prepare('DELETE FROM commentEdits WHERE rowid = ?').run(rowid);
}

/** A purge leaves its moderation behind for good, so this gives only those that still bear on a post or an author. */
export function moderationsInForce({ _db: db }: BoardTables): [rowid: number, json: string][] {
  const sql = `SELECT rowid, commentModeration FROM commentModerations
    WHERE targetAuthorSignerAddress NOT NULL OR commentCid IN (SELECT cid FROM comments) OR NOT json_valid(commentModeration)`;
  return db.prepare<[], [number, string]>(sql).raw().all();
}
