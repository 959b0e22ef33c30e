import type { BoardRef } from '#shared/model/refs';
import type { Site } from '../sites/site';
import type { FoundPost } from '../store/post-rows';
import type { ThreadReader } from '../store/thread-reader';

/** Finds a post by its number. A board has no index of those, so its threads are read until one has it. */
export async function seekPost(
  site: Site,
  threads: ThreadReader,
  ref: BoardRef,
  number: number,
  thread?: string,
): Promise<FoundPost | undefined> {
  const stored = (): FoundPost | undefined => threads.byNumber(ref, number);
  if (stored()) return stored();
  if (site.archive && thread === undefined) {
    const found = await site.archive.locate({ ...ref, thread: String(number) });
    return found && site.refresh(found).then(stored);
  }
  // A web site is too slow to search. Read only the named thread, or the thread that has this number.
  if (site.source) return site.refresh(site.check({ ...ref, thread: thread ?? String(number) })).then(stored);
  await site.refresh(ref);
  // A reply's number is above its thread's.
  for (const { op, replyCount } of threads.listed(ref)) {
    if (stored()) break;
    if (replyCount > 0 && (op.number ?? 0) < number) await site.refresh({ ...ref, thread: op.id });
  }
  return stored();
}
