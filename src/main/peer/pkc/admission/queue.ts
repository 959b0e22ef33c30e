import { LIMITS } from '#shared/model/limits';
import { nowInSeconds } from '#common/async/deadlines';
import { scanPosts } from '../database/post-scan';
import { historyOf } from '../database/posters';
import { countWaiting } from '../database/staff-tables';
import { internalsOf } from '../internals';
import type { LocalCommunity } from '../types';

/**
 * Makes room in a full queue for a post by `poster`, or throws. pkc-js would drop the oldest post, so a flood would push
 * all others out. Here the poster with the most posts waiting loses their newest. If nobody has more than `poster` would
 * have, a key with no history gives way to one that has some, and otherwise the new post is refused.
 */
export function makeRoomInQueue(community: LocalCommunity, poster: string): void {
  const tables = internalsOf(community)._dbHandler;
  const most = community.settings?.maxPendingApprovalCount ?? LIMITS.queuedPosts;
  const { queued } = countWaiting(tables);
  if (queued < most) return;
  const hasPosted = (address: string): boolean => historyOf(tables, address, nowInSeconds()).hasPosted;
  const byPoster = Map.groupBy([...scanPosts(tables, 'queue')].reverse(), (post) => post.poster);
  const own = byPoster.get(poster)?.length ?? 0;
  const [longest = []] = [...byPoster.values()].sort((a, b) => b.length - a.length);
  const stranger = (): typeof longest | undefined => [...byPoster].find(([address]) => !hasPosted(address))?.[1];
  const [evicted] = (longest.length > own + 1 ? longest : hasPosted(poster) && stranger()) || [];
  // An owner may have lowered the limit, and pkc-js would then drop the oldest after all.
  if (!evicted || queued > most)
    throw new Error(`This board’s queue is full, at ${most} posts. Try again once its staff have been through it.`);
  tables.purgeComment(evicted.id);
}
