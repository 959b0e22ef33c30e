import type { Post } from '#shared/model/post';
import { INDEX_REPLIES } from '#shared/model/thread';
import { countReplies } from '../export/chan-json';
import type { ReplyCounts } from '../../store/numbered-threads';
import type { ServedBoard, ServedThread } from './served-board';

/** What a list of threads shows of each one, in addition to its opening post. */
export interface ThreadPreview {
  thread: ServedThread;
  modified: number;
  counts: ReplyCounts;
  /** Absent if the thread's replies were only counted, not read. */
  lastReplies?: Post[];
}

const read = new WeakMap<ServedThread, ThreadPreview>();
const counted = new WeakMap<ServedThread, ThreadPreview>();

/** Reads each thread whole, since a filter may hide a reply for what an earlier one says. */
export function readPreviews(board: ServedBoard, threads: readonly ServedThread[]): ThreadPreview[] {
  return threads.map((thread) => {
    const known = read.get(thread);
    if (known) return known;
    const replies = board.posts(thread).slice(1);
    const lastReplies = replies.filter(({ removal }) => !removal).slice(-INDEX_REPLIES);
    const preview = { thread, modified: board.threadModified(thread), counts: countReplies(replies), lastReplies };
    read.set(thread, preview);
    return preview;
  });
}

/** Counts the replies without reading them, which is fast enough for thousands of threads. */
export function countPreviews(board: ServedBoard, threads: readonly ServedThread[]): ThreadPreview[] {
  const lacking = threads.filter((thread) => !counted.has(thread));
  if (lacking.length > 0) {
    const all = board.numbered.counts(lacking);
    const previews = board.parts.store.db.transaction(() =>
      lacking.flatMap((thread) => {
        const counts = all.get(thread.key);
        return counts ? { thread, modified: board.threadModified(thread), counts } : [];
      }),
    );
    for (const preview of previews) counted.set(preview.thread, preview);
  }
  return threads.flatMap((thread) => counted.get(thread) ?? []);
}
