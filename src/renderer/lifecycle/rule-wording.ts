import type { LifecycleRule } from '#shared/model/lifecycle';
import type { ManagerAction, ManagerPreview } from '#shared/model/manager';
import { counted } from '#shared/model/counted';
import { sayPosts } from '#shared/model/moderation';

export const RULE_WORDING: Record<LifecycleRule, { name: string; does: string; because: string }> = {
  capacity: {
    name: 'Capacity',
    does: 'When the board is full, archive the thread that has gone longest without a bump. Pinned threads take no slot.',
    because: 'over capacity',
  },
  bumpLimit: {
    name: 'Bump limit',
    does: 'Only this many replies can bump a thread. After that, it is archived or left to sink. Pinned threads stay.',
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

/** What Capacity does on a board that refuses archiving. */
export const CAPACITY_PURGES =
  'This board keeps no archive. When it is full, purge the thread that has gone longest without a bump. Pinned threads take no slot.';

export const ACTION_WORDING: Record<ManagerAction['kind'], { planned: string; done: string }> = {
  archive: { planned: 'Archive', done: 'Archived' },
  unarchive: { planned: 'Bring back', done: 'Brought back' },
  purge: { planned: 'Purge', done: 'Purged' },
};

export function sayWhy({ kind, rule }: ManagerAction): string {
  return kind === 'unarchive' ? 'the posts that pushed it off are gone' : RULE_WORDING[rule].because;
}

export function describePreviews(previews: readonly ManagerPreview[]): string {
  const actions = previews.flatMap((preview) => preview.actions);
  const sinking = previews.reduce((sum, { sinking = 0 }) => sum + sinking, 0);
  const [archives, returns] = (['archive', 'unarchive'] as const).map(
    (wanted) => actions.filter(({ kind }) => kind === wanted).length,
  );
  const purges = actions.filter(({ kind }) => kind === 'purge');
  const threads = purges.reduce((sum, { erases }) => sum + (erases?.threads ?? 1), 0);
  const replies = purges.reduce((sum, { erases }) => sum + (erases?.replies ?? 0), 0);
  const parts = [
    returns && `brings back ${counted(returns, 'thread')}`,
    archives && `archives ${counted(archives, 'thread')}`,
    purges.length > 0 && `purges ${sayPosts({ threads, replies })}`,
  ].filter(Boolean);
  const now =
    parts.length > 0
      ? `This ${parts.join(parts.length > 2 ? ', and ' : ' and ')} now.`
      : 'This archives and purges nothing now.';
  return sinking > 0 ? `${now} It leaves ${counted(sinking, 'thread')} at the bump limit to sink.` : now;
}
