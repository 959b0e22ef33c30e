import type { BoardTables } from '../internals';
import type { StoredBan, StoredModeration } from '../stored-types';

// pkc-js keeps every moderation for good, with its signer. So its table is the board's log, and its list of bans.

const BATCH = 200;

const COLUMNS = 'rowid AS position, commentCid AS postId, modSignerAddress AS actor, insertedAt AS at';
const UNTIL = `commentModeration ->> '$.author.banExpiresAt'`;
const BANS = `SELECT ${COLUMNS}, targetAuthorSignerAddress AS poster, ${UNTIL} AS until,
  coalesce(commentModeration ->> '$.reason', '') AS reason FROM commentModerations`;

/** The newest first, from before a position. It reads in batches, so it may be paused. */
export function* scanModerations({ _db: db }: BoardTables, before?: number): Generator<StoredModeration> {
  type Row = Omit<StoredModeration, 'fields'> & { json: string };
  const sql = `SELECT ${COLUMNS}, commentModeration AS json FROM commentModerations
    WHERE rowid < ? ORDER BY rowid DESC LIMIT ${BATCH}`;
  for (let position: number | undefined = before ?? Number.MAX_SAFE_INTEGER; position !== undefined;) {
    const rows: Row[] = db.prepare<[number], Row>(sql).all(position);
    yield* rows.map(({ json, ...row }) => ({ ...row, fields: JSON.parse(json) as StoredModeration['fields'] }));
    position = rows.at(-1)?.position;
  }
}

/** A poster's latest ban counts, so one that has ended lifts any before it. */
export function banOn({ _db: db }: BoardTables, poster: string, now: number): StoredBan | undefined {
  const sql = `${BANS} WHERE targetAuthorSignerAddress = ? AND ${UNTIL} NOT NULL ORDER BY rowid DESC LIMIT 1`;
  const ban = db.prepare<[string], StoredBan>(sql).get(poster);
  return ban && ban.until > now ? ban : undefined;
}

/** The bans in force, newest first. */
export function listBans({ _db: db }: BoardTables, now: number, most: number, before?: number): StoredBan[] {
  const sql = `${BANS} WHERE rowid IN (SELECT max(rowid) FROM commentModerations
      WHERE targetAuthorSignerAddress > '' AND ${UNTIL} NOT NULL GROUP BY targetAuthorSignerAddress)
    AND ${UNTIL} > ? AND rowid < ? ORDER BY rowid DESC LIMIT ?`;
  return db.prepare<number[], StoredBan>(sql).all(now, before ?? Number.MAX_SAFE_INTEGER, most);
}

/** Lifts a ban in the name of the board itself. */
export function liftBan({ _db: db }: BoardTables, board: string, ban: StoredBan, reason: string, now: number): void {
  db.prepare(
    `INSERT INTO commentModerations
      (commentCid, signature, modSignerAddress, protocolVersion, timestamp, commentModeration, insertedAt, targetAuthorSignerAddress)
      VALUES (?, '{}', ?, '1.0.0', ?, ?, ?, ?)`,
  ).run(ban.postId, board, now, JSON.stringify({ author: { banExpiresAt: 1 }, reason }), now, ban.poster);
}
