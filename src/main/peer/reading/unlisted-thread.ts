import { orAbort } from '#common/async/deadlines';
import { verifyEntry, type Entry } from '../wire/entry';
import type { BoardCopy, PageSource } from './board-source';

/**
 * Fetches a thread that the board does not list. The board still publishes an update for a deleted or removed thread,
 * but not for a purged one. Gives `undefined` once every lookup has failed or the signal aborts.
 */
export async function fetchUnlistedThread(
  source: PageSource,
  copy: BoardCopy,
  cid: string,
  wanted: AbortSignal,
): Promise<Entry | undefined> {
  const done = new AbortController();
  const finds = source.findThread(cid, AbortSignal.any([wanted, done.signal])).map(async (json) => {
    const entry = await verifyEntry(await json, copy);
    if (entry.fault === undefined && entry.id === cid && entry.comment.depth === 0) return entry;
    throw new Error('That is not the thread.');
  });
  try {
    return await orAbort(Promise.any(finds), wanted);
  } catch {
    return undefined;
  } finally {
    done.abort();
  }
}
