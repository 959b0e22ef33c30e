import type { ThreadRecord } from '#common/records';
import { lastBump, type BumpingReply } from '../wire/bump';
import { embeddedReplies, type EmbeddedReply } from './embedded-replies';
import type { Listed } from './pages';
import { toPost, type Conventions } from './records';
import { bumpRulesOf } from './sorts';

function toBumping({ comment, commentUpdate }: EmbeddedReply): BumpingReply {
  const { cid: id, pendingApproval, approved, removed, edit } = commentUpdate;
  const { parentCid: parent, timestamp, content: text } = comment;
  return { id, parent, timestamp, text, pendingApproval, approved, removed, deleted: edit?.deleted };
}

/**
 * The bump time is exact if the update embeds all the replies. Otherwise it is the time of the last reply, even if that
 * reply does not bump.
 */
function bumpTimeOf({ id, update }: Listed, timestamp: number, board: Conventions, replies?: EmbeddedReply[]): number {
  return replies && replies.length >= (update?.replyCount ?? 0)
    ? lastBump({ id, timestamp }, replies.map(toBumping), bumpRulesOf(board))
    : Math.max(timestamp, update?.lastReplyTimestamp ?? 0);
}

/** Pass `replies` if they have been parsed already, which on a full board takes a while. */
export function toThread(
  entry: Listed,
  board: Conventions,
  replies: EmbeddedReply[] | undefined = embeddedReplies(board, entry.update?.replies),
): ThreadRecord {
  const { update } = entry;
  const op = toPost(entry, board);
  return {
    op,
    replyCount: update?.replyCount ?? 0,
    bumpedAt: bumpTimeOf(entry, Math.max(op.timestamp, update?.placedAt ?? 0), board, replies),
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
  return `4 ${update?.signature.signature ?? id}`;
}
