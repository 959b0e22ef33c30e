import { replyTree } from '#shared/markup/reply-tree';
import type { ThreadRef } from '#shared/model/refs';
import type { ThreadOpening, TreeRow } from '#shared/model/watching';
import type { Store } from '../store/store';

type Stores = Pick<Store, 'threads' | 'orders'>;

/** Sorts all the stored replies into a tree, and keeps it. */
export function sortTree({ threads, orders }: Stores, ref: ThreadRef): TreeRow[] {
  const rows = replyTree(threads.view(ref).posts);
  orders.keepTree(ref, rows);
  return rows;
}

/** A thread that has no tree gets one once all its replies have been read. */
function ensureTree(store: Stores, ref: ThreadRef): void {
  if (store.orders.tree(ref, 0, 1).length === 0 && store.threads.thread(ref)?.complete) sortTree(store, ref);
}

export function keptTree(store: Stores, ref: ThreadRef): TreeRow[] {
  ensureTree(store, ref);
  return store.orders.tree(ref);
}

/** The opening post, and a few groups of replies around the post `near` or else the first. */
export function partOfThread(store: Stores, ref: ThreadRef, near: string | undefined, asTree: boolean): ThreadOpening {
  const thread = store.threads.thread(ref);
  if (!thread) return { posts: [] };
  if (asTree) ensureTree(store, ref);
  const { ids, rows, before, after } = store.orders.slice(ref, near, asTree);
  return {
    thread,
    posts: [thread.op, ...store.threads.byIds(ref, ids)],
    omitted: before + after > 0 ? { before, after } : undefined,
    tree: asTree ? rows : undefined,
  };
}
