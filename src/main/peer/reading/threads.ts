import type { ThreadRecord } from '#common/records';
import { embeddedReplies } from './embedded-replies';
import type { Listed } from './pages';
import { toPost, type Conventions } from './records';
import { bumpRulesOf } from './sorts';

/** Which replies bump is known only while they all come with their thread. */
function lastBump({ update }: Listed, board: Conventions): number {
  const { keywords, limit } = bumpRulesOf(board) ?? {};
  const replies = keywords?.size || limit ? embeddedReplies(board, update?.replies) : undefined;
  if (!replies) return update?.lastReplyTimestamp ?? 0;
  return replies
    .toSorted(
      (a, b) => a.comment.timestamp - b.comment.timestamp || (a.commentUpdate.cid < b.commentUpdate.cid ? -1 : 1),
    )
    .slice(0, limit)
    .filter(({ comment: { content = '' } }) => !content.split(/\r?\n/).some((line) => keywords?.has(line)))
    .reduce((latest, { comment }) => Math.max(latest, comment.timestamp), 0);
}

export function toThread(entry: Listed, board: Conventions): ThreadRecord {
  const { update } = entry;
  const op = toPost(entry, board);
  return {
    op,
    replyCount: update?.replyCount ?? 0,
    bumpedAt: Math.max(op.timestamp, lastBump(entry, board)),
    pinned: update?.pinned === true,
    locked: update?.locked === true,
    archived: update?.archived === true,
  };
}

/** Views sort by `bumpedAt`, so it is lowered wherever it would lift a thread above its published place. */
export function inPublishedOrder(threads: readonly ThreadRecord[]): ThreadRecord[] {
  const ceilings = { pinned: Infinity, others: Infinity };
  return threads.map((thread) => {
    const group = thread.pinned ? 'pinned' : 'others';
    const bumpedAt = Math.min(thread.bumpedAt, ceilings[group] - 1);
    // An unusable record may have any time, which must not pull the threads below it down.
    if (thread.op.unusable === undefined) ceilings[group] = bumpedAt;
    return { ...thread, bumpedAt };
  });
}

/**
 * A thread's update embeds its replies, or the ids of their pages, so its signature changes whenever a reply does.
 * The number in front is raised when a release reads more out of a post, so that stored threads are read again.
 */
export function revisionOf({ id, update }: Listed): string {
  return `2 ${update?.signature.signature ?? id}`;
}
