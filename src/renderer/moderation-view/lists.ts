import type { CommandId } from '#shared/model/commands';
import type { PostFilter } from '#shared/model/moderation';
import type { StaffAction } from '../moderation/moderations';
import type { ModerationTab } from '../navigation/route';

export type ListName = PostFilter['list'];

export const TAB_NAMES: Record<ModerationTab, string> = {
  recent: 'Recent',
  queue: 'Queue',
  reported: 'Reports',
  removed: 'Removed',
  bans: 'Bans',
  log: 'Log',
};

/** The tabs that work from what a board publishes. */
export const PUBLISHED_TABS: readonly ModerationTab[] = ['recent', 'queue', 'removed'];

export interface ListAction {
  action: StaffAction;
  label: string;
  command: CommandId;
  /** On a single post, it acts without asking. */
  isQuick?: boolean;
}

const REMOVE: ListAction = { action: 'remove', label: 'Remove', command: 'modRemove' };
const PURGE: ListAction = { action: 'purge', label: 'Purge', command: 'modPurge' };
const BAN: ListAction = { action: 'ban', label: 'Ban', command: 'modBan' };

export const LISTS: Record<ListName, { actions: ListAction[]; empty: string; holds: string }> = {
  recent: { actions: [REMOVE, PURGE, BAN], empty: 'No posts yet', holds: 'Every post appears here, newest first.' },
  queue: {
    actions: [
      { action: 'approve', label: 'Approve', command: 'modApprove', isQuick: true },
      { action: 'reject', label: 'Reject', command: 'modRemove', isQuick: true },
      PURGE,
      BAN,
    ],
    empty: 'No post is waiting for approval',
    holds: 'Posts that the board holds back appear here, oldest first.',
  },
  reported: {
    actions: [{ action: 'dismiss', label: 'Dismiss', command: 'modDismiss', isQuick: true }, REMOVE, PURGE, BAN],
    empty: 'No post is reported',
    holds: 'Readers report a post from its menu. Only staff see what they write.',
  },
  removed: {
    actions: [{ action: 'unremove', label: 'Restore', command: 'modRestore' }, PURGE, BAN],
    empty: 'No post is removed',
    holds: 'What staff remove or reject appears here until it is purged.',
  },
};
