import type { BoardTables } from '../internals';
import { readNote } from './notes';

const keepHighest = (name: string): string => `INSERT INTO fiveleaf_notes SELECT '${name}', old.${name}
  WHERE old.${name} NOT NULL ON CONFLICT DO UPDATE SET value = max(value + 0, excluded.value + 0);`;

export function highestNumber(tables: BoardTables, name: 'number' | 'postNumber'): number {
  const sql = `SELECT max(${name}) FROM comments ${name === 'number' ? '' : 'WHERE depth = 0'}`;
  return Math.max(tables._db.prepare<[], number | null>(sql).pluck().get() ?? 0, Number(readNote(tables, name) ?? 0));
}

/** pkc-js counts on from the highest number that it has, so a purged post's quotes would lead to the next post. */
export function neverReuseNumbers(tables: BoardTables): void {
  const db = tables._db;
  db.exec(`CREATE TEMP TRIGGER fiveleaf_numbers AFTER DELETE ON main.comments
    BEGIN ${keepHighest('number')} ${keepHighest('postNumber')} END`);
  tables.getNextCommentNumbers = (depth) => ({
    number: highestNumber(tables, 'number') + 1,
    ...(depth === 0 && { postNumber: highestNumber(tables, 'postNumber') + 1 }),
  });
  const approve = tables.approvePendingComment.bind(tables);
  tables.approvePendingComment = db.transaction((comment: { cid: string }) => {
    const depth = db.prepare<[string], number>('SELECT depth FROM comments WHERE cid = ?').pluck().get(comment.cid);
    const { number, postNumber = null } = tables.getNextCommentNumbers(depth ?? 0);
    const sql = 'UPDATE comments SET number = ?, postNumber = ? WHERE cid = ? AND number IS NULL';
    db.prepare(sql).run(number, postNumber, comment.cid);
    approve(comment);
  });
}
