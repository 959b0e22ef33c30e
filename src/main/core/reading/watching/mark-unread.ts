import { FiveleafError } from '#shared/model/errors';
import type { ThreadRef } from '#shared/model/refs';
import type { Store } from '../../store/store';
import type { Filters } from '../filters/filters';
import { isCounted } from './unread-counts';

/**
 * Marks the posts from `from` on as unread, and returns their ids. With no `from`, it starts where the user left off,
 * or as far above that as it takes for the thread to have a count.
 */
export function markUnread({ threads, places }: Store, filters: Filters, ref: ThreadRef, from?: string): string[] {
  const posts = filters.judge(ref, threads.view(ref).posts);
  const anchor = places.anchor(ref);
  const first = from ?? (anchor && threads.nearest(ref, anchor))?.postId ?? ref.thread;
  const start = posts.findIndex(({ id }) => id === first);
  if (start < 0) throw new FiveleafError('not-found', 'Only a post that is stored can be marked as unread.');
  const last = posts.findLastIndex(isCounted);
  if (last < (from === undefined ? 0 : start))
    throw new FiveleafError('refused', 'Nothing here can be unread: your own posts and hidden ones are not counted.');
  const marked = posts.slice(Math.min(start, last)).map(({ id }) => id);
  places.markUnread(ref, marked);
  return marked;
}
