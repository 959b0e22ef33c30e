import { FiveleafError } from '#shared/model/errors';
import type { BoardRef, ThreadRef } from '#shared/model/refs';
import type { CachedThread } from '../store/cache';
import { announceFile, savedIdOf, type LibraryParts } from './parts';

// Everything that takes something out of the library or the cache.

const MEGABYTE = 1024 * 1024;
/** Trimming goes a little below the limit, so that the next picture does not set it off again. */
const TRIMMED_SHARE = 0.9;

/** Removes a cached thread, unless it is listed and being read: a site sends only changes, so it would not return. */
function evict({ store, sites, isFollowed }: LibraryParts, thread: Omit<CachedThread, 'bytes' | 'usedAt'>): boolean {
  const isBoardOpen = sites.of(thread).reach(thread.board) !== undefined;
  if (!thread.gone && (isBoardOpen || isFollowed(thread))) return false;
  store.cache.removeThread(thread.id);
  return true;
}

function dropFilesOf({ store, files }: LibraryParts, threadId: number, sparingThumbnails: boolean): void {
  for (const hash of store.media.hashesOf(threadId, !sparingThumbnails)) {
    files.drop(store.media.takeUnsaved(hash, sparingThumbnails));
  }
}

/** Deletes a saved thread, with the files that no other thread has. */
export function deleteSaved(parts: LibraryParts, ref: ThreadRef): void {
  const { store, files, ingest } = parts;
  const id = savedIdOf(store, ref);
  const changed = store.savedMedia.postsWithOpaqueFiles(id);
  const removed = store.db.durably(() => store.saved.remove(id));
  dropFilesOf(parts, id, false);
  evict(parts, { ...ref, id, gone: Number(store.threads.thread(ref)?.gone) });
  files.removeUnneeded();
  store.db.emptyLogSoon();
  ingest.announce(ref, [{ thread: ref.thread, changed, removed }]);
}

/** Deletes a board's full-size files, keeping text and thumbnails, and saves no full-size files of it from now on. */
export function dropFullFiles(parts: LibraryParts, ref: BoardRef): void {
  const { store } = parts;
  const saved = store.saved.all(ref);
  store.db.durably(() => {
    if (store.savedBoards.levelOf(ref) === 'full') store.savedBoards.set(store.boards.ensure(ref), 'thumbnails');
    for (const { id, media } of saved) if (media === 'full') store.saved.add(id, 'thumbnails');
  });
  for (const { id } of [...saved, ...store.cache.threadsOf(ref)]) dropFilesOf(parts, id, true);
}

export function dropBoard(parts: LibraryParts, ref: BoardRef): void {
  const { store, files } = parts;
  store.savedBoards.remove(ref);
  for (const { site, board, thread } of store.saved.all(ref)) deleteSaved(parts, { site, board, thread });
  store.savedBoards.forgetSkipped(ref);
  for (const thread of store.cache.threadsOf(ref)) {
    for (const hash of store.media.hashesOf(thread.id, false)) files.drop(store.media.takeUnsaved(hash));
    evict(parts, thread);
  }
  files.removeUnneeded();
}

/** Deletes a file and blocks its hash. `id` must name an attachment whose file is stored, so that the hash is known. */
export function blockFile(parts: LibraryParts, id: string): void {
  const { store, files } = parts;
  const hash = store.media.file(id)?.hash;
  if (hash === undefined) throw new FiveleafError('not-found', 'This file is not stored, so its hash is not known.');
  const ids = store.media.idsOf(hash);
  files.drop(store.media.block(id, hash));
  for (const each of ids) announceFile(parts, each);
}

/** Brings the cache within its limit, starting with what has gone longest without use. */
export function trimCache(parts: LibraryParts): void {
  const { store, files, isFollowed } = parts;
  const limit = store.settings.get().cacheMegabytes * MEGABYTE;
  let bytes = store.cache.bytes();
  if (bytes <= limit) return;
  for (const item of store.cache.oldestFirst()) {
    if (bytes <= limit * TRIMMED_SHARE) break;
    if ('hash' in item) {
      const dropped = store.media.takeUnsaved(item.hash);
      files.drop(dropped);
      if (dropped) bytes -= item.bytes;
    } else if (!isFollowed(item) && evict(parts, item)) bytes -= item.bytes;
  }
  files.removeUnneeded();
}
