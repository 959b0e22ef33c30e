import type { StoredReplies } from '../../store/site-threads';
import type { RawThread } from './answers';

/** What is remembered of the last copy of a thread that was read whole. */
export interface LastCopy {
  /** When the site wrote the copy, in Unix seconds, if it says. */
  writtenAt?: number;
  /** The highest number that a copy has had. */
  newest?: number;
  /** The copy lacked the newest stored replies, and may just have been an old one. */
  isDoubted?: boolean;
}

export interface Judgement {
  /** The stored replies that the copy lacks have left the site, if their numbers are below this. */
  judgesBelow: number;
  /** Present if those below this number rolled off the thread's cap. */
  rolledBelow?: number;
  copy: LastCopy;
}

/** Tells the replies that a site has deleted from those that a partial or old copy lacks, or that have rolled off. */
export function judgeMissingReplies(
  { op, replies, isWhole }: RawThread,
  writtenAt: number | undefined,
  last: LastCopy,
  stored: StoredReplies,
): Judgement {
  if (!isWhole) return { judgesBelow: 0, copy: last };
  const numbers = new Set(replies.map(({ no }) => no));
  const newest = replies.reduce((best, { no }) => Math.max(best, no), op.no);
  const missing = stored.replies.filter(({ number }) => !numbers.has(number));
  // A catalog's preview may be ahead of every copy. With no last copy, it is not known where a stored reply came from.
  const newestInCopies = last.newest ?? stored.replies.at(-1)?.number ?? 0;

  // A cache may serve an old copy, so a reply after the copy's last counts as deleted only if the copy is the later.
  const isDeleted = ({ number, timestamp }: StoredReplies['replies'][number]): boolean => {
    if (writtenAt === undefined) return last.isDoubted === true;
    const isLater = last.isDoubted === true || writtenAt > (last.writtenAt ?? Infinity);
    // A time from a page may be too early, so it counts only on a second look.
    const isTimeTrusted = !op.shown_time || last.isDoubted === true;
    return (isTimeTrusted && writtenAt > timestamp) || (number <= newestInCopies && isLater);
  };
  const doubted = missing.filter((reply) => reply.number > newest && !isDeleted(reply));

  // Only a new reply pushes an old one off. A thread loses its cap when it is archived, perhaps after a last push.
  const isCapped = Boolean(op.sticky_cap || op.cyclical) || stored.hasRolled;
  const oldest = replies.reduce((best, { no }) => Math.min(best, no), Infinity);
  const isPushed =
    isCapped &&
    newest > (last.newest ?? 0) &&
    replies.length + missing.length > (op.sticky_cap ?? 0) &&
    replies.length > 0 &&
    missing.some(({ number }) => number < oldest);
  return {
    judgesBelow: doubted.reduce((lowest, { number }) => Math.min(lowest, number), Number.MAX_SAFE_INTEGER),
    ...(isPushed && { rolledBelow: oldest }),
    copy: { writtenAt, newest: Math.max(newest, newestInCopies), ...(doubted.length > 0 && { isDoubted: true }) },
  };
}
