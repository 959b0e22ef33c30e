import { FOURCHAN, isSiteId } from '#shared/links/site-address';
import type { BoardRef, ThreadRef } from '#shared/model/refs';
import type { PostRecord, ThreadRecord } from '#common/records';
import { sitePostRecord, siteThreadRecord, type PostOrigin } from '../../../sites/web/records';
import { configOf } from '../../../sites/web/site-config';
import type { Store } from '../../../store/store';
import { compareWithStored, type StoredComparison } from '../compare-with-stored';
import { archivedBoard, guessedBoard, NO_SITE, type JsonLocation } from './board-clues';
import type { FoundThread } from './document';

/** An imported thread's records, once it has been given a board. */
export interface PlacedThread {
  ref: ThreadRef;
  origin: PostOrigin;
  thread: ThreadRecord;
  replies: PostRecord[];
}

function placeOn(store: Store, { site, board }: BoardRef, { op, replies, kind, isPreview }: FoundThread): PlacedThread {
  const config = store.sites.all().find((stored) => stored.config.id === site)?.config ?? {
    ...configOf({ url: site, kind: site === FOURCHAN ? '4chan' : kind }),
    id: site,
  };
  const origin = { config, board };
  const bumpedAt = replies.reduce((latest, { time }) => Math.max(latest, time), op.time);
  const replyCount = isPreview ? Math.max(op.replies ?? 0, replies.length + (op.omitted_posts ?? 0)) : replies.length;
  return {
    ref: { site, board, thread: String(op.no) },
    origin,
    thread: siteThreadRecord(origin, op, replyCount, bumpedAt),
    replies: replies.map((reply) => sitePostRecord(origin, reply)),
  };
}

function compareOn(
  store: Store,
  board: BoardRef,
  found: FoundThread,
): { placed: PlacedThread; comparison: StoredComparison } {
  const placed = placeOn(store, board, found);
  return { placed, comparison: compareWithStored(store, placed.ref, [placed.thread.op, ...placed.replies]) };
}

/** Picks a placeholder board: the one that has this thread already, or else the first where its numbers are free. */
function placeAnywhere(store: Store, found: FoundThread): PlacedThread {
  let free: PlacedThread | undefined;
  for (let count = 1; ; count++) {
    const board = { site: NO_SITE, board: count === 1 ? 'unknown' : `unknown-${count}` };
    if (!store.boards.get(board)) return free ?? placeOn(store, board, found);
    const { placed, comparison } = compareOn(store, board, found);
    if (comparison === 'same') return placed;
    if (comparison === 'new') free ??= placed;
  }
}

/**
 * Chooses a thread's board. A board that is only guessed is not used if another thread has these numbers there, nor if
 * this thread is already on another site's board of that name. `earlier` is where this import put a likely copy of it.
 */
export function placeThread(
  store: Store,
  found: FoundThread,
  where: JsonLocation,
  given: BoardRef | undefined,
  earlier: BoardRef | undefined,
): PlacedThread {
  const certain = archivedBoard(found, where) ?? given;
  if (certain) return placeOn(store, certain, found);
  const known = store.sites.all().map(({ config }) => config.id);
  const guess = guessedBoard(found, where, known);
  const name = guess?.board ?? where.within.at(-1) ?? where.above[0]?.at(-1) ?? '';
  const namesakes = store.boards.sitesWith(name).flatMap((site) => (isSiteId(site) ? { site, board: name } : []));
  const likely = [guess ?? earlier ?? [], ...namesakes].flat().map((board) => compareOn(store, board, found));
  const free = guess && likely[0]?.comparison === 'new' ? likely[0] : undefined;
  return (likely.find(({ comparison }) => comparison === 'same') ?? free)?.placed ?? placeAnywhere(store, found);
}
