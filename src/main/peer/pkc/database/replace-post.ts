import type { SentComment } from '../../wire/request';
import type { BoardTables } from '../internals';
import { TABLES_ABOUT_POSTS } from './set-aside';

interface Replacement {
  cid: string;
  post: SentComment;
  /** A new signature for the post's latest edit, since an edit signs the post's cid. */
  editSignature?: object;
}

/** Gives a stored post a new signature and cid. Its replies must be replaced in the same transaction. */
export function replacePost({ _db: db }: BoardTables, oldCid: string, { cid, post, editSignature }: Replacement): void {
  db.pragma('defer_foreign_keys = ON');
  const quotedCids = post.quotedCids === undefined ? null : JSON.stringify(post.quotedCids);
  db.prepare(
    'UPDATE comments SET cid = ?, parentCid = ?, postCid = ?, quotedCids = ?, signature = ? WHERE cid = ?',
  ).run(cid, post.parentCid ?? null, post.postCid ?? cid, quotedCids, JSON.stringify(post.signature), oldCid);
  for (const table of TABLES_ABOUT_POSTS)
    db.prepare(`UPDATE ${table} SET commentCid = ? WHERE commentCid = ?`).run(cid, oldCid);
  if (editSignature)
    db.prepare(
      'UPDATE commentEdits SET signature = ? WHERE rowid = (SELECT max(rowid) FROM commentEdits WHERE commentCid = ?)',
    ).run(JSON.stringify(editSignature), cid);
  db.prepare('UPDATE fiveleaf_set_aside SET about = ? WHERE about = ?').run(cid, oldCid);
  db.prepare('DELETE FROM fiveleaf_checked WHERE cid = ?').run(oldCid);
  for (const table of ['commentUpdates', 'fiveleaf_updates'])
    db.prepare(`DELETE FROM ${table} WHERE cid = ?`).run(oldCid);
  db.prepare('UPDATE fiveleaf_pages SET post = NULL WHERE post = ?').run(oldCid);
}
