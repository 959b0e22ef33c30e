import type { BoardRef, ThreadRef } from '#shared/model/refs';
import { THREADS_PER_PAGE } from '#shared/model/thread';
import type { BoardNews, IndexPage } from '#shared/model/watching';
import type { Sites } from '../../sites/site';
import type { Store } from '../../store/store';
import type { Filters } from '../filters/filters';

/** The threads that were started since the user last looked at the board. At the first look, none is new. */
export function boardNews(store: Store, filters: Filters, board: BoardRef): BoardNews {
  const order = store.threads.indexOrder(board);
  const listed = order.map(({ id }) => id);
  const seen = new Set(store.boards.seenThreads(board) ?? listed);
  // A thread that is older than a seen one is not new: it is on a page of the catalog that arrived later.
  const newest = order.reduce((most, { id, number }) => (seen.has(id) ? Math.max(most, number ?? 0) : most), 0);
  const unseen = order.flatMap(({ id, number }) => (seen.has(id) || (number ?? Infinity) < newest ? [] : id));
  const hidden = filters.hiddenThreads(board, unseen);
  return {
    listed,
    fresh: unseen.filter((thread) => !hidden.has(thread) && !store.places.isKnown({ ...board, thread })),
  };
}

/** The page of the index that shows the thread, if the board's order is known and has it. */
export function indexPageOf(store: Store, sites: Sites, filters: Filters, ref: ThreadRef): IndexPage | undefined {
  const isRead = store.boards.get(ref)?.readAt !== undefined;
  const order =
    sites.of(ref).listOrder?.(ref.board) ?? (isRead ? store.threads.indexOrder(ref).map(({ id }) => id) : []);
  const hidden = filters.hiddenThreads(ref, order);
  const shown = order.filter((id) => id === ref.thread || !hidden.has(id));
  const position = shown.indexOf(ref.thread);
  if (position < 0) return undefined;
  return { page: Math.floor(position / THREADS_PER_PAGE) + 1, pages: Math.ceil(shown.length / THREADS_PER_PAGE) };
}
