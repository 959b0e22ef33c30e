import { setImmediate } from 'node:timers/promises';
import type Sqlite from 'better-sqlite3';
import { diskFaultOf } from '#shared/model/disk-faults';
import { counted } from '#shared/model/counted';
import type { Log } from '#common/disk/log';
import { internalsOf, type BoardTables, type HostInternals } from '../internals';
import type { LocalCommunity } from '../types';
import { moveEditAside, moveModerationAside, movePostAside, unpublish } from '../database/set-aside';
import { createSetAsideTable, listEntries } from '../database/set-aside-table';
import { mendSettings } from './settings';
import { canBeSignedAnew, signAnew } from './sign-anew';
import { findLatestEditFault, findModerationFault, findStoredPostFault } from './stored-faults';

/** Between batches, the peer answers the core and its other boards. */
const POSTS_PER_BATCH = 200;

/** Verifying every post of a large board takes seconds, so a start skips those that have passed before. */
export function markChecked(db: Sqlite.Database, cids: readonly string[]): void {
  const sql = `INSERT OR IGNORE INTO fiveleaf_checked SELECT cid FROM comments WHERE cid IN (SELECT value FROM json_each(?))`;
  try {
    db.prepare(sql).run(JSON.stringify(cids));
  } catch (error) {
    // The posts are stored all the same, and are checked again at the next start.
    if (!diskFaultOf(error)) throw error;
  }
}

async function auditEdits(tables: BoardTables): Promise<void> {
  for (const cid of tables._db
    .prepare<[], string>('SELECT DISTINCT commentCid FROM commentEdits ORDER BY rowid')
    .pluck()
    .all())
    for (let bad = findLatestEditFault(tables, cid); bad; bad = findLatestEditFault(tables, cid))
      await moveEditAside(tables, bad.rowid, bad.fault);
}

async function auditModerations(tables: BoardTables): Promise<void> {
  // A purge leaves its moderation behind for good, so only those that still bear on a post or an author are read.
  const sql = `SELECT rowid, commentModeration FROM commentModerations
    WHERE targetAuthorSignerAddress NOT NULL OR commentCid IN (SELECT cid FROM comments) OR NOT json_valid(commentModeration)`;
  for (const [rowid, json] of tables._db.prepare<[], [number, string]>(sql).raw().all()) {
    const bad = findModerationFault(json);
    if (bad) await moveModerationAside(tables, rowid, bad.fault, bad.rest);
  }
}

async function auditPosts(host: HostInternals, isThorough: boolean, log: Log): Promise<void> {
  const tables = host._dbHandler;
  const sql = `SELECT cid FROM comments WHERE ? OR cid NOT IN (SELECT cid FROM fiveleaf_checked) ORDER BY rowid`;
  const cids = tables._db.prepare<[number], string>(sql).pluck().all(Number(isThorough));
  const unsigned: string[] = [];
  for (let start = 0; start < cids.length; start += POSTS_PER_BATCH) {
    const sound: string[] = [];
    for (const cid of cids.slice(start, start + POSTS_PER_BATCH)) {
      const fault = await findStoredPostFault(tables, cid);
      if (fault === undefined) sound.push(cid);
      else if (await canBeSignedAnew(tables, cid)) unsigned.push(cid);
      else await unpublish(host, movePostAside(tables, cid, fault));
    }
    markChecked(tables._db, sound);
    await setImmediate();
  }
  // Last, so that no damaged reply is signed along with the post above it.
  for (const cid of unsigned) {
    const renewed = await signAnew(host, cid);
    if (renewed.length > 0)
      log(
        `Signed the gallery or crosspost of ${cid}, now ${renewed[0]}. That renamed ${counted(renewed.length, 'post')}.`,
      );
    for (const each of renewed) {
      const fault = await findStoredPostFault(tables, each);
      if (fault) await unpublish(host, movePostAside(tables, each, fault));
    }
  }
}

/** Sets aside all that the board has stored and cannot publish. Unless `isThorough`, it skips posts that passed before. */
export async function auditBoard(community: LocalCommunity, isThorough: boolean, log: Log): Promise<void> {
  const host = internalsOf(community);
  const db = host._dbHandler._db;
  createSetAsideTable(db);
  db.exec(
    'CREATE TABLE IF NOT EXISTS fiveleaf_checked (cid TEXT PRIMARY KEY REFERENCES comments (cid) ON DELETE CASCADE) WITHOUT ROWID',
  );
  const known = new Set(listEntries(db).map(({ id }) => id));
  const logForBoard: Log = (text) => log(`Board ${community.address}: ${text}`);
  await mendSettings(community, host);
  await auditModerations(host._dbHandler);
  await auditEdits(host._dbHandler);
  await auditPosts(host, isThorough, logForBoard);
  for (const { id, kind, reason } of listEntries(db))
    if (!known.has(id)) logForBoard(`Set aside the ${kind} ${id}, since ${reason}.`);
}
