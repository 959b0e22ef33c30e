import { LIMITS } from '#shared/model/limits';
import type { LogEntry } from '#shared/model/moderation';
import type { Moderation } from '#shared/model/outbox';

const INVERSES: Partial<Record<LogEntry['action'], Moderation>> = {
  pin: 'unpin',
  unpin: 'pin',
  lock: 'unlock',
  unlock: 'lock',
  archive: 'unarchive',
  unarchive: 'archive',
  spoiler: 'unspoiler',
  unspoiler: 'spoiler',
  remove: 'unremove',
  unremove: 'remove',
  ban: 'unban',
  unban: 'ban',
};

/** The moderation that undoes a log entry, if there is one and it has posts left to act on. */
export function undoOf({ action, posts }: LogEntry): { action: Moderation; posts: string[] } | undefined {
  const inverse = INVERSES[action];
  // A ban outlives its post.
  const left = posts.filter(({ isGone }) => !isGone || inverse === 'unban').slice(0, LIMITS.selectedPosts);
  return inverse && left.length > 0 ? { action: inverse, posts: left.map(({ id }) => id) } : undefined;
}
