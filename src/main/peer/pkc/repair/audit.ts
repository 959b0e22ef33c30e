import { counted } from '#shared/model/counted';
import { giveWay } from '#common/async/slices';
import type { Log } from '#common/disk/log';
import { createCheckedTable, markChecked, postsToCheck } from '../database/checked-posts';
import { moveEditAside, moveModerationAside, movePostAside } from '../database/set-aside';
import { createSetAsideTable, listEntries } from '../database/set-aside-table';
import { editedPosts, moderationsInForce } from '../database/stored-records';
import { internalsOf, type BoardTables, type HostInternals } from '../internals';
import type { LocalCommunity } from '../types';
import { mendSettings } from './settings';
import { canBeSignedAnew, signAnew } from './sign-anew';
import { findLatestEditFault, findModerationFault, findStoredPostFault } from './stored-faults';

const POSTS_PER_BATCH = 200;

async function auditEdits(tables: BoardTables): Promise<void> {
  for (const cid of editedPosts(tables))
    for (let bad = findLatestEditFault(tables, cid); bad; bad = findLatestEditFault(tables, cid))
      await moveEditAside(tables, bad.rowid, bad.fault);
}

async function auditModerations(tables: BoardTables): Promise<void> {
  for (const [rowid, json] of moderationsInForce(tables)) {
    const bad = findModerationFault(json);
    if (bad) await moveModerationAside(tables, rowid, bad.fault, bad.rest);
  }
}

async function auditPosts(host: HostInternals, isThorough: boolean, log: Log): Promise<void> {
  const tables = host._dbHandler;
  const cids = postsToCheck(tables, isThorough);
  const unsigned: string[] = [];
  for (let start = 0; start < cids.length; start += POSTS_PER_BATCH) {
    const sound: string[] = [];
    for (const cid of cids.slice(start, start + POSTS_PER_BATCH)) {
      const fault = await findStoredPostFault(tables, cid);
      if (fault === undefined) sound.push(cid);
      else if (await canBeSignedAnew(tables, cid)) unsigned.push(cid);
      else movePostAside(tables, cid, fault);
      await giveWay();
    }
    markChecked(tables, sound);
  }
  // Signing anew comes last, so that no damaged reply is signed along with the post above it.
  for (const cid of unsigned) {
    const renewed = await signAnew(host, cid);
    if (renewed.length > 0)
      log(
        `Signed the gallery or crosspost of ${cid}, now ${renewed[0]}. That renamed ${counted(renewed.length, 'post')}.`,
      );
    for (const each of renewed) {
      const fault = await findStoredPostFault(tables, each);
      if (fault) movePostAside(tables, each, fault);
    }
  }
}

/**
 * Sets aside all that the board has stored and cannot publish. Unless `isThorough`, it skips posts that passed before.
 */
export async function auditBoard(community: LocalCommunity, isThorough: boolean, log: Log): Promise<void> {
  const host = internalsOf(community);
  const tables = host._dbHandler;
  createSetAsideTable(tables);
  createCheckedTable(tables);
  const known = new Set(listEntries(tables).map(({ id }) => id));
  const logForBoard: Log = (text) => log(`Board ${community.address}: ${text}`);
  await mendSettings(community, host);
  await auditModerations(tables);
  await auditEdits(tables);
  await auditPosts(host, isThorough, logForBoard);
  for (const { id, kind, reason } of listEntries(tables))
    if (!known.has(id)) logForBoard(`Set aside the ${kind} ${id}, since ${reason}.`);
}
