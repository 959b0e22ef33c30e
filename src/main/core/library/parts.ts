import { FiveleafError } from '#shared/model/errors';
import type { ThreadRef } from '#shared/model/refs';
import type { MediaFiles } from '../media/media-files';
import type { Ingest } from '../sites/ingest';
import type { Sites } from '../sites/site';
import type { Store } from '../store/store';

/** What saving, checking, exporting and importing all work on. */
export interface LibraryParts {
  store: Store;
  files: MediaFiles;
  ingest: Ingest;
  sites: Sites;
  /** Whether a view shows the thread. */
  isFollowed(ref: ThreadRef): boolean;
}

/** The row id of a saved thread. */
export function savedIdOf({ saved }: Store, ref: ThreadRef): number {
  const id = saved.idOf(ref);
  if (id === undefined || !saved.has(id)) throw new FiveleafError('not-found', 'This thread is not saved.');
  return id;
}

/** Tells the views that the posts which link to a file have changed. */
export function announceFile({ store, ingest }: Pick<LibraryParts, 'store' | 'ingest'>, id: string): void {
  for (const { thread, post } of store.threads.withMedia(id))
    ingest.announce(thread, [{ thread: thread.thread, changed: [post.id], removed: [] }]);
}
