import type { StaffPost } from '#shared/model/moderation';
import type { StaffAction } from '../moderation/moderations';
import type { ListAction } from './lists';

/** What has become of a row since its list was loaded. One that has `left` was dealt with somewhere else. */
export type Mark = StaffAction | 'busy' | 'left';

/** The rows that an action has dealt with. A thread that is removed or purged takes its replies with it. */
export function rowsDone(items: readonly StaffPost[], action: StaffAction, done: readonly string[]): string[] {
  const ids = new Set(done);
  const takesReplies = action === 'remove' || action === 'purge';
  return items
    .filter(({ post, thread }) => ids.has(post.id) || (takesReplies && thread && ids.has(thread.id)))
    .map(({ post }) => post.id);
}

/** What can still be done to a row. */
export function actionsLeft(actions: ListAction[], { state }: StaffPost, mark: Mark | undefined): ListAction[] {
  if (mark) return actions.filter(({ action }) => action === 'ban' && (mark === 'remove' || mark === 'reject'));
  return actions.filter(({ action }) => action !== 'unremove' || state === 'removed');
}
