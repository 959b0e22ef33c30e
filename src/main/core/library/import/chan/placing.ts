import { FOURCHAN } from '#shared/links/site-address';
import type { BoardRef, ThreadRef } from '#shared/model/refs';
import type { PostRecord, ThreadRecord } from '#common/records';
import { toPost, toThread, type Origin } from '../../../sites/web/records';
import { configOf } from '../../../sites/web/site-config';
import type { Store } from '../../../store/store';
import { likenessOf, type Likeness } from '../compare-with-stored';
import { archivedBoard, guessedBoard, NO_SITE, type Whereabouts } from './board-clues';
import type { FoundThread } from './document';

/** A thread's records, as of one board. */
export interface Placed {
  ref: ThreadRef;
  origin: Origin;
  thread: ThreadRecord;
  replies: PostRecord[];
}

function placeOn(store: Store, { site, board }: BoardRef, { op, replies, kind, isPreview }: FoundThread): Placed {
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
    thread: toThread(origin, op, replyCount, bumpedAt),
    replies: replies.map((reply) => toPost(origin, reply)),
  };
}

function likenessOn(store: Store, board: BoardRef, found: FoundThread): { placed: Placed; likeness: Likeness } {
  const placed = placeOn(store, board, found);
  return { placed, likeness: likenessOf(store, placed.ref, [placed.thread.op, ...placed.replies]) };
}

/** The stand-in board that has this thread already, or else the first on which its numbers are free. */
function placeAnywhere(store: Store, found: FoundThread): Placed {
  let free: Placed | undefined;
  for (let count = 1; ; count++) {
    const board = { site: NO_SITE, board: count === 1 ? 'unknown' : `unknown-${count}` };
    if (!store.boards.get(board)) return free ?? placeOn(store, board, found);
    const { placed, likeness } = likenessOn(store, board, found);
    if (likeness === 'same') return placed;
    if (likeness === 'new') free ??= placed;
  }
}

/** A board that is only guessed gives way if another thread has these numbers there. */
export function placeThread(store: Store, found: FoundThread, where: Whereabouts, given: BoardRef | undefined): Placed {
  const certain = archivedBoard(found, where) ?? given;
  if (certain) return placeOn(store, certain, found);
  const guess = guessedBoard(found, where);
  const { placed, likeness } = guess ? likenessOn(store, guess, found) : {};
  return placed && (likeness === 'new' || likeness === 'same') ? placed : placeAnywhere(store, found);
}
