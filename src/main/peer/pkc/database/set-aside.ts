import type Sqlite from 'better-sqlite3';
import { nowInSeconds } from '#common/async/deadlines';
import { inTransaction, type BoardTables } from '../internals';
import { addEntry, idOf, type Rows } from './set-aside-table';

// Moves what cannot be published out of pkc-js's tables. Each move is one transaction, so a crash loses nothing.

type Row = Rows[string][number];

/** The cids of a post and of all the replies under it. */
export const SUBTREE = `WITH RECURSIVE subtree (cid) AS (
  SELECT ? UNION SELECT c.cid FROM comments c JOIN subtree ON c.parentCid = subtree.cid) SELECT cid FROM subtree`;
/** The tables whose rows go with a post, by their `commentCid`. */
export const TABLES_ABOUT_POSTS = ['commentEdits', 'commentModerations', 'votes', 'pseudonymityAliases'] as const;

function select(db: Sqlite.Database, table: string, where: string, value: unknown): Row[] {
  return db.prepare<[unknown], Row>(`SELECT * FROM ${table} WHERE ${where} ORDER BY rowid`).all(value);
}

function textOf(...parts: unknown[]): string {
  return parts.filter((part) => typeof part === 'string' && part).join('\n');
}

function numberOf(db: Sqlite.Database, cid: unknown): number | undefined {
  return (
    db.prepare<[unknown], number | null>('SELECT number FROM comments WHERE cid = ?').pluck().get(cid) ?? undefined
  );
}

/** The replies under the post cannot be published without it. */
export function movePostAside(tables: BoardTables, cid: string, reason: string): void {
  const db = tables._db;
  inTransaction(tables, () => {
    const comments = select(db, 'comments', `cid IN (${SUBTREE})`, cid);
    const post = comments.find((row) => row.cid === cid);
    if (!post) return;
    const others = TABLES_ABOUT_POSTS.map(
      (table) => [table, select(db, table, `commentCid IN (${SUBTREE})`, cid)] as const,
    );
    addEntry(tables, {
      id: cid,
      kind: post.parentCid ? 'reply' : 'thread',
      reason,
      number: numberOf(db, cid),
      text: textOf(post.title, post.content, post.link),
      replies: comments.length - 1,
      rows: { comments, ...Object.fromEntries(others) },
    });
    db.prepare(`UPDATE fiveleaf_set_aside SET about = NULL WHERE about IN (${SUBTREE})`).run(cid);
    // pkc-js parses each row that it purges, which a damaged one would fail.
    db.prepare(
      `UPDATE comments SET author = NULL, flairs = NULL, quotedCids = NULL, extraProps = NULL, signature = '{}'
        WHERE cid IN (${SUBTREE})`,
    ).run(cid);
    tables.purgeComment(cid);
  });
}

export async function moveEditAside(tables: BoardTables, rowid: number, reason: string): Promise<void> {
  const db = tables._db;
  const rows = { commentEdits: select(db, 'commentEdits', 'rowid = ?', rowid) };
  const [edit] = rows.commentEdits;
  const id = await idOf(rows);
  if (!edit) return;
  const about = String(edit.commentCid);
  inTransaction(tables, () => {
    const text = textOf(edit.content, edit.reason);
    addEntry(tables, { id, kind: 'edit', reason, number: numberOf(db, about), text, replies: 0, rows, about });
    // A post that its author has deleted must not come back.
    if (edit.deleted)
      db.prepare(
        `INSERT INTO commentModerations (commentCid, signature, modSignerAddress, protocolVersion, timestamp, commentModeration, insertedAt)
          SELECT commentCid, '{}', authorSignerAddress, '1.0.0', timestamp, ?, ? FROM commentEdits WHERE rowid = ?`,
      ).run(JSON.stringify({ removed: true, reason: 'Deleted by its author.' }), nowInSeconds(), rowid);
    db.prepare('DELETE FROM commentEdits WHERE rowid = ?').run(rowid);
  });
}

/**
 * `rest`, the publishable part of the moderation, stays in force: a bad flair must not lift the ban that came with it.
 */
export async function moveModerationAside(
  tables: BoardTables,
  rowid: number,
  reason: string,
  rest: string,
): Promise<void> {
  const db = tables._db;
  const rows = { commentModerations: select(db, 'commentModerations', 'rowid = ?', rowid) };
  const [moderation] = rows.commentModerations;
  const id = await idOf(rows);
  if (!moderation) return;
  inTransaction(tables, () => {
    const [number, text] = [numberOf(db, moderation.commentCid), textOf(moderation.commentModeration)];
    addEntry(tables, { id, kind: 'moderation', reason, number, text, replies: 0, rows });
    db.prepare('UPDATE commentModerations SET commentModeration = ? WHERE rowid = ?').run(rest, rowid);
  });
}
