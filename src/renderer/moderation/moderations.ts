import type { Moderation } from '#shared/model/outbox';
import type { Post } from '#shared/model/post';
import type { Thread } from '#shared/model/thread';

interface Wording {
  label: string;
  does: string;
  isSevere?: boolean;
}

export const MODERATION_WORDING: Record<Moderation, Wording> = {
  pin: { label: 'Pin', does: 'The thread stays at the top of the board, and no rule archives it.' },
  unpin: { label: 'Unpin', does: 'The thread goes back to its place in bump order.' },
  lock: { label: 'Lock', does: 'The thread takes no more replies.' },
  unlock: { label: 'Unlock', does: 'The thread takes replies again.' },
  archive: { label: 'Archive', does: 'The thread moves to the archive, where the retention rule may purge it.' },
  unarchive: { label: 'Unarchive', does: 'The thread returns to the board.' },
  spoiler: { label: 'Mark as spoiler', does: 'Its file is covered until a reader asks for it.' },
  unspoiler: { label: 'Unmark as spoiler', does: 'Its file is no longer covered.' },
  remove: { label: 'Remove', does: 'Readers no longer see it. The board keeps it.' },
  unremove: { label: 'Restore', does: 'Readers see it again.' },
  purge: {
    label: 'Purge',
    does: 'The board erases it, with the replies under it. This cannot be undone.',
    isSevere: true,
  },
  ban: { label: 'Ban author', does: 'The board refuses its author’s posts until the ban ends.', isSevere: true },
  unban: { label: 'Lift ban', does: 'If its author is banned, the board takes their posts again.' },
  approve: { label: 'Approve', does: 'It appears on the board.' },
  reject: { label: 'Reject', does: 'It never appears on the board.' },
};

/** What staff can do to a post as it now stands, in the menu's groups. */
export function moderationsFor({ files, removal }: Post, opens: Thread | undefined): Moderation[][] {
  const marks: Moderation[] = opens
    ? [opens.pinned ? 'unpin' : 'pin', opens.locked ? 'unlock' : 'lock', opens.archived ? 'unarchive' : 'archive']
    : [];
  if (files.length > 0) marks.push(files.some(({ spoiler }) => spoiler) ? 'unspoiler' : 'spoiler');
  const hiding: Moderation[] = removal?.by === 'author' ? [] : [removal ? 'unremove' : 'remove'];
  return [marks, [...hiding, 'purge'], ['ban', 'unban']];
}
