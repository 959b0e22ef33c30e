import { nowInSeconds } from '#common/async/deadlines';
import { CALLS_VERSION } from '../../wire/board-record';
import { markChanged, placeOf } from '../database/changes';
import { loosenAll, noteLoose, ownedFiles, stockPages } from '../database/pages-table';
import { rejectedBefore } from '../database/post-state';
import { readNote } from '../database/notes';
import { inTransaction, internalsOf } from '../internals';
import type { LocalCommunity } from '../types';
import type { IpfsNode } from './ipfs-node';

// The publisher's dealings with pkc-js's own state, and the chores that pkc-js did in its loop besides publishing.

const HEADING = [
  'name',
  'title',
  'description',
  'rules',
  'roles',
  'features',
  'suggested',
  'flairs',
  'challenges',
  'encryption',
  'pubsubTopic',
  'createdAt',
  'updatedAt',
] as const;

/** The fields of the record that do not depend on posts. pkc-js applies an edit to them at once. */
export function headingOf(community: LocalCommunity): Record<string, unknown> {
  const fields = Object.fromEntries(HEADING.map((name) => [name, community[name]]));
  return JSON.parse(JSON.stringify({ ...fields, fiveleaf: { calls: CALLS_VERSION } })) as Record<string, unknown>;
}

/** pkc-js keeps an edit of the board in memory until its own publishing stores it. */
export async function storeEdits(community: LocalCommunity): Promise<void> {
  const host = internalsOf(community);
  host._pendingEditProps = [];
  const state = community.updateCid ? host.toJSONInternalAfterFirstUpdate() : host.toJSONInternalBeforeFirstUpdate();
  await host._updateDbInternalState({ ...state, posts: undefined, modQueue: undefined });
}

/** Takes over what pkc-js has published and pinned, if it has. The pins go after the first record. */
export function takeOver(community: LocalCommunity): void {
  const host = internalsOf(community);
  const tables = host._dbHandler;
  const record = community.raw.communityIpfs;
  const pinned = [
    [community.updateCid, record?.statsCid, record?.modQueue?.pageCids.pendingApproval],
    ...Object.values(host._postsAllPageCids ?? {}),
    [...host._cidsToUnPin],
    stockPages(tables),
  ];
  inTransaction(tables, () => {
    noteLoose(
      tables,
      pinned.flat().filter((cid) => cid !== undefined),
    );
    markChanged(tables, 'unpublished');
  });
  delete record?.posts;
  delete record?.modQueue;
}

/** Has all written again that the IPFS node lacks, as it may after a crash or a change of engine. */
export async function checkNode(community: LocalCommunity, node: IpfsNode): Promise<void> {
  const tables = internalsOf(community)._dbHandler;
  await node.removeStockThreads();
  if (((await node.threadsFolder()) ?? '') !== readNote(tables, 'postUpdates')) {
    markChanged(tables, 'threads');
    await node.removeAllThreads();
  }
  if (await node.arePinned(ownedFiles(tables))) return;
  inTransaction(tables, () => {
    loosenAll(tables);
    markChanged(tables, 'parents');
  });
}

/** At a purge, pkc-js lists files for its own publishing to remove. The publisher finds those by itself. */
export function clearStockLists(community: LocalCommunity): void {
  const host = internalsOf(community);
  host._cidsToUnPin.clear();
  host._blocksToRm = [];
}

export async function doChores(community: LocalCommunity): Promise<void> {
  const host = internalsOf(community);
  const tables = host._dbHandler;
  await host._listenToIncomingRequests();
  await host._providePubsubTopicRoutingCidsIfNeeded();
  const keptSeconds = community.settings?.purgeDisapprovedCommentsOlderThan;
  for (const cid of keptSeconds ? rejectedBefore(tables, nowInSeconds() - keptSeconds) : [])
    if (placeOf(tables, cid)) tables.purgeComment(cid);
}
