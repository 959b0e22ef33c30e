import type { BoardDetails } from '../model/board';
import type { Moderation } from '../model/outbox';
import type { Thread } from '../model/thread';

// Refusals that do not depend on a post's content, but on the board's settings or the thread's state.

export const READ_ONLY = 'This board can only be read: it takes no posts, deletions or moderations.';

type ThreadState = Pick<Thread, 'locked' | 'archived'>;

/**
 * Why the thread takes no reply from this author. Staff may reply to a locked thread, though older boards refuse that.
 */
export function findReplyBar({ locked, archived }: ThreadState, isStaff: boolean): string | undefined {
  if (archived) return 'This thread is archived and takes no more replies.';
  return locked && !isStaff ? 'This thread is locked and takes no more replies.' : undefined;
}

/** Why an author cannot delete their post in this thread. */
export function findDeletionBar({ locked, archived }: ThreadState, isStaff: boolean): string | undefined {
  if (!archived && (!locked || isStaff)) return undefined;
  return `Its thread is ${archived ? 'archived' : 'locked'}, so only a moderator can remove this post.`;
}

/** Why an author cannot edit their post on this board, or in this thread if that is known. */
export function findEditBar(
  { noEdits }: BoardDetails,
  thread: ThreadState | undefined,
  isStaff: boolean,
): string | undefined {
  if (noEdits && !isStaff) return 'This board does not let authors edit their posts.';
  if (!thread || !findReplyBar(thread, isStaff)) return undefined;
  return `Its thread is ${thread.archived ? 'archived' : 'locked'}, so this post can no longer be edited.`;
}

export function findModerationBar(
  { noArchive }: BoardDetails,
  moderation: Moderation,
  { isReply, archived }: { isReply: boolean; archived: boolean },
): string | undefined {
  if (isReply && (moderation === 'lock' || moderation === 'archive'))
    return `That post is a reply. To ${moderation} its thread, choose the opening post.`;
  if (moderation === 'archive' && noArchive && !archived)
    return 'This board has no archive. Lock, remove or purge the thread instead.';
  return undefined;
}
