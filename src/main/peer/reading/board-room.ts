import type { BoardDetails } from '#shared/model/board';
import { BUILT_IN } from '#shared/model/lifecycle';
import type { Listed } from './pages';

/**
 * A board does not publish its lifecycle rules. The defaults are assumed until its archived threads show other limits.
 */
export function roomOf(entries: readonly Listed[], bumpLimit: number | undefined): BoardDetails['room'] {
  const threads = entries.flatMap(({ update }) => update ?? []);
  const archivedFor = (reason: string): typeof threads =>
    threads.filter((thread) => thread.archived && thread.reason === reason);
  const { archiveCapacity, archiveBumpLimit } = BUILT_IN.moderationReasons;
  const live = threads.filter(({ archived, pinned }) => !archived && !pinned).length;
  const full = archivedFor(archiveBumpLimit).map(({ replyCount = 0 }) => replyCount);
  return {
    threads: archivedFor(archiveCapacity).length > 0 ? live : Math.max(live, BUILT_IN.perPage * BUILT_IN.pages),
    replies: bumpLimit ?? (full.length > 0 ? full.reduce((a, b) => Math.min(a, b)) : BUILT_IN.bumpLimit),
  };
}
