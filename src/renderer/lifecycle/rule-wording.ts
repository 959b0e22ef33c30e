import type { LifecycleRule } from '#shared/model/lifecycle';
import type { ManagerAction } from '#shared/model/manager';
import { counted } from '#shared/model/counted';

export const RULE_WORDING: Record<LifecycleRule, { name: string; does: string; because: string }> = {
  capacity: {
    name: 'Capacity',
    does: 'When the board is full, archive the thread that has gone longest without a bump. Pinned threads take no slot.',
    because: 'over capacity',
  },
  bumpLimit: {
    name: 'Bump limit',
    does: 'Archive a thread once it has this many replies, unless it is pinned.',
    because: 'at the bump limit',
  },
  retention: {
    name: 'Retention',
    does: 'Purge a thread for good some time after it was archived, by a rule or by a moderator.',
    because: 'retention ran out',
  },
  purgeDeleted: {
    name: 'Purge deleted posts',
    does: 'Purge what its author has deleted. Other people’s replies to it are kept.',
    because: 'deleted by its author',
  },
};

export function describeActions(actions: readonly ManagerAction[]): string {
  const archives = actions.filter(({ kind }) => kind === 'archive').length;
  const purges = actions.length - archives;
  const parts = [
    archives > 0 && `archives ${counted(archives, 'thread')}`,
    purges > 0 && `purges ${counted(purges, 'post')}`,
  ].filter(Boolean);
  return parts.length > 0 ? `This ${parts.join(' and ')} now.` : 'This archives and purges nothing now.';
}
