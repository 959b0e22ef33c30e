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
  // At a request a second, a whole web site cannot be searched. The post is where it is said to be, or opens a thread.
  if (site.source) return site.refresh(site.check({ ...ref, thread: thread ?? String(number) })).then(stored);
  await site.refresh(ref);
  // A reply's number is above its thread's.
  for (const { op, replyCount } of threads.listed(ref)) {
    if (stored()) break;
    if (replyCount > 0 && (op.number ?? 0) < number) await site.refresh({ ...ref, thread: op.id });
  }
  return stored();
}
