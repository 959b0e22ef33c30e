import type { BoardTables } from '../internals';
import { readNote, writeNote } from './notes';

// A takedown makes room on a board: staff remove or purge a post, or its author deletes it. Without the last, a
// spammer could push threads off, delete the junk, and leave staff nothing to remove.

const COUNT = `UPDATE fiveleaf_notes SET value = value + 1 WHERE name = 'takedowns';`;
const takesDown = (row: string): string =>
  `json_valid(${row}.commentModeration) AND (${['removed', 'purged'].map((name) => `${row}.commentModeration ->> '$.${name}'`).join(' OR ')})`;

/** Triggers count them, so that no crash can come between a takedown and its count. */
export function countTakedowns(tables: BoardTables): void {
  const db = tables._db;
  // A board from before this count may have threads to bring back.
  if (readNote(tables, 'takedowns') === undefined) {
    const sql = `SELECT 1 FROM commentModerations WHERE commentModeration LIKE '%"purged":true%' OR commentModeration LIKE '%"removed":true%'`;
    writeNote(tables, 'takedowns', db.prepare(sql).get() ? '1' : '0');
  }
  db.exec(`CREATE TEMP TRIGGER fiveleaf_deleted AFTER INSERT ON main.commentEdits WHEN new.deleted BEGIN ${COUNT} END;
    CREATE TEMP TRIGGER fiveleaf_taken_down AFTER INSERT ON main.commentModerations
      WHEN ${takesDown('new')} AND new.modSignerAddress NOT IN (SELECT address FROM fiveleaf_staff WHERE isManager)
      BEGIN ${COUNT} END`);
}

export interface Takedowns {
  /** The manager has not dealt with all of them. */
  areUnsettled: boolean;
  /** Notes that it has dealt with those that there were when this was read. */
  settle(): void;
}

export function readTakedowns(tables: BoardTables): Takedowns {
  const count = readNote(tables, 'takedowns') ?? '0';
  const areUnsettled = count !== (readNote(tables, 'settled') ?? '0');
  return { areUnsettled, settle: () => (areUnsettled ? writeNote(tables, 'settled', count) : undefined) };
}
