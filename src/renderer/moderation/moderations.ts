import type { Moderation } from '#shared/model/outbox';
import type { Post } from '#shared/model/post';
import type { Thread } from '#shared/model/thread';

/** What staff can do to a post. `dismiss` drops its reports, and publishes nothing. */
export type StaffAction = Moderation | 'dismiss';

interface Wording {
  label: string;
  /** As in "This purges 3 threads". */
  verb: string;
  /** As in "Purged 3 threads". */
  done: string;
  does: string;
  /** Who sees the reason, unless it is simply published. */
  reasonGoes?: string;
  isSevere?: boolean;
}

export const MODERATION_WORDING: Record<StaffAction, Wording> = {
  pin: {
    label: 'Pin',
    verb: 'pins',
    done: 'Pinned',
    does: 'The thread stays at the top of the board, and no rule archives it.',
  },
  unpin: { label: 'Unpin', verb: 'unpins', done: 'Unpinned', does: 'The thread goes back to its place in bump order.' },
  lock: { label: 'Lock', verb: 'locks', done: 'Locked', does: 'The thread takes no more replies.' },
  unlock: { label: 'Unlock', verb: 'unlocks', done: 'Unlocked', does: 'The thread takes replies again.' },
  archive: {
    label: 'Archive',
    verb: 'archives',
    done: 'Archived',
    does: 'The thread moves to the archive, where the retention rule may purge it.',
  },
  unarchive: {
    label: 'Unarchive',
    verb: 'unarchives',
    done: 'Unarchived',
    does: 'The thread returns to the board.',
  },
  spoiler: {
    label: 'Mark as spoiler',
    verb: 'covers the files of',
    done: 'Marked as spoiler',
    does: 'Its file is covered until a reader asks for it.',
  },
  unspoiler: {
    label: 'Unmark as spoiler',
    verb: 'uncovers the files of',
    done: 'Unmarked as spoiler',
    does: 'Its file is no longer covered.',
  },
  remove: {
    label: 'Remove',
    verb: 'removes',
    done: 'Removed',
    does: 'Readers no longer see a removed post, and staff can restore it. A removed thread is purged for good when the board’s retention ends.',
    reasonGoes: 'Readers see it in the post’s place.',
  },
  unremove: { label: 'Restore', verb: 'restores', done: 'Restored', does: 'Readers see a restored post again.' },
  purge: {
    label: 'Purge',
    verb: 'purges',
    done: 'Purged',
    does: 'The board erases a purged post, with the replies under it. This cannot be undone.',
    reasonGoes: 'It goes only to the staff’s log.',
    isSevere: true,
  },
  ban: {
    label: 'Ban author',
    verb: 'bans',
    done: 'Banned',
    does: 'The board refuses a banned poster’s posts until the ban ends. What they have posted stays.',
    reasonGoes: 'The banned poster is told it, and when the ban ends.',
    isSevere: true,
  },
  unban: {
    label: 'Lift ban',
    verb: 'lifts the ban on',
    done: 'Ban lifted',
    does: 'If its author is banned, the board takes their posts again.',
  },
  approve: { label: 'Approve', verb: 'approves', done: 'Approved', does: 'An approved post appears on the board.' },
  reject: { label: 'Reject', verb: 'rejects', done: 'Rejected', does: 'A rejected post never appears on the board.' },
  dismiss: {
    label: 'Dismiss reports',
    verb: 'dismisses the reports on',
    done: 'Reports dismissed',
    does: 'A post whose reports are dismissed stays as it is.',
  },
};

const THREADS_RETURN = 'Threads that junk pushed off the board come back by themselves once it is gone.';

/** What else happens on a board whose host is a Fiveleaf. */
export const ON_FIVELEAF_HOST: Partial<Record<StaffAction, string>> = {
  remove: THREADS_RETURN,
  purge: THREADS_RETURN,
  unarchive: 'It gets a fresh place at the top.',
  approve: 'An approved thread gets a fresh place at the top.',
};

export function isAboutPosters(action: StaffAction): boolean {
  return action === 'ban' || action === 'unban';
}

/** What staff can do to a post as it now stands, in the menu's groups. */
export function moderationsFor({ files, removal }: Post, opens: Thread | undefined): Moderation[][] {
  // A thread that is gone without having been removed or deleted was purged.
  if (removal?.by === 'unknown' || (opens?.gone && !removal)) return [];
  const marks: Moderation[] =
    opens && !opens.gone
      ? [opens.pinned ? 'unpin' : 'pin', opens.locked ? 'unlock' : 'lock', opens.archived ? 'unarchive' : 'archive']
      : [];
  if (files.length > 0 && !removal) marks.push(files.some(({ spoiler }) => spoiler) ? 'unspoiler' : 'spoiler');
  const hiding: Moderation[] = removal?.by === 'author' ? [] : [removal ? 'unremove' : 'remove'];
  return [marks, [...hiding, 'purge'], ['ban', 'unban']];
}
