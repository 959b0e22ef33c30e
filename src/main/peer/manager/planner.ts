import { bumpLimitOf, reasonOfRule, type Lifecycle, type LifecycleRule } from '#shared/model/lifecycle';
import type { BoardOverview, ManagerAction, ManagerPreview, PostLabel } from '#shared/model/manager';
import { labelOf, type ThreadFacts } from './facts';

// Pure: threads, timers, settings and the time go in, and what to do comes out.

/** When each thread was first seen retired (see `isRetired`), in Unix seconds. Its purge countdown starts then. */
export type Timers = ReadonlyMap<string, number>;

const NEXT_TO_FALL = 5;

/**
 * Whether a thread counts down to its purge. Unlisted threads do so like archived ones, since a deleted or removed
 * thread that cannot be purged at once would otherwise stay for ever.
 */
function isRetired({ archived, unlisted, pinned }: ThreadFacts): boolean {
  return (archived || unlisted) && !pinned;
}

/**
 * The threads that count towards the board's capacity, the most recently bumped first. On a board with `noArchive`,
 * those that were archived before count too.
 */
function liveInBumpOrder(threads: readonly ThreadFacts[], noArchive: boolean): ThreadFacts[] {
  return threads
    .filter(({ archived, unlisted, pinned }) => (noArchive || !archived) && !unlisted && !pinned)
    .sort((a, b) => b.bump[0] - a.bump[0] || b.bump[1] - a.bump[1]);
}

/** A timer starts when a thread is seen retired, whoever did it, and ends if it is unarchived, pinned or gone. */
export function updateTimers(threads: readonly ThreadFacts[], timers: Timers, now: number): Timers {
  return new Map(threads.filter(isRetired).map(({ id }) => [id, timers.get(id) ?? now]));
}

/** The first second at which the thread has been kept for longer than the setting. */
export function purgeTime(retiredAt: number, { archivePurgeSeconds }: Lifecycle): number {
  return retiredAt + archivePurgeSeconds + 1;
}

export function plan(
  threads: readonly ThreadFacts[],
  timers: Timers,
  settings: Lifecycle,
  now: number,
  noArchive = false,
): ManagerAction[] {
  const { enabled, moderationReasons } = settings;
  const actions: ManagerAction[] = [];
  function add(kind: ManagerAction['kind'], rule: LifecycleRule, label: PostLabel): void {
    actions.push({ kind, rule, reason: moderationReasons[reasonOfRule(rule, noArchive)], ...label });
  }

  const archivesFull = enabled.bumpLimit && settings.atBumpLimit === 'archive' && !noArchive;
  const isFull = ({ replyCount }: ThreadFacts): boolean => archivesFull && replyCount >= settings.bumpLimit;
  const live = liveInBumpOrder(threads, noArchive);
  // A thread archived at the bump limit frees its slot, so no other thread is archived in its place.
  for (const thread of live.filter(isFull)) add('archive', 'bumpLimit', labelOf(thread));
  const overflow = enabled.capacity
    ? live.filter((thread) => !isFull(thread)).slice(settings.perPage * settings.pages)
    : [];
  for (const thread of overflow.reverse()) add(noArchive ? 'purge' : 'archive', 'capacity', labelOf(thread));

  const purged = new Set(noArchive ? overflow : []);
  for (const thread of threads.filter((each) => !purged.has(each))) {
    const retiredAt = isRetired(thread) ? timers.get(thread.id) : undefined;
    if (enabled.retention && retiredAt !== undefined && now >= purgeTime(retiredAt, settings)) {
      add('purge', 'retention', labelOf(thread));
    } else if (enabled.purgeDeleted) {
      const deleted = thread.purgeable.filter(({ id }) => id !== thread.id || !thread.pinned);
      for (const { id, number } of deleted) add('purge', 'purgeDeleted', { postId: id, number, title: '' });
    }
  }
  return actions;
}

export function previewOf(
  threads: readonly ThreadFacts[],
  timers: Timers,
  settings: Lifecycle,
  now: number,
  noArchive: boolean,
): Omit<ManagerPreview, 'board'> {
  const actions = plan(threads, timers, settings, now, noArchive);
  const going = new Set(actions.map(({ postId }) => postId));
  const sinking = liveInBumpOrder(threads, false).filter(
    ({ id, replyCount }) => replyCount >= (bumpLimitOf(settings) ?? Infinity) && !going.has(id),
  );
  return { actions, ...(sinking.length > 0 && { sinking: sinking.length }) };
}

/** The threads as they will be once the board has published these actions. */
export function withActionsDone(
  threads: readonly ThreadFacts[],
  done: readonly Pick<ManagerAction, 'kind' | 'postId'>[],
): ThreadFacts[] {
  const idsOf = (kind: string): Set<string> =>
    new Set(done.flatMap((action) => (action.kind === kind ? [action.postId] : [])));
  const [archived, purged] = [idsOf('archive'), idsOf('purge')];
  return threads
    .filter(({ id }) => !purged.has(id))
    .map((thread) => ({
      ...thread,
      archived: thread.archived || archived.has(thread.id),
      purgeable: thread.purgeable.filter(({ id }) => !purged.has(id)),
    }));
}

export function overviewOf(
  threads: readonly ThreadFacts[],
  timers: Timers,
  settings: Lifecycle,
  noArchive: boolean,
): Omit<BoardOverview, 'moderator'> {
  const live = liveInBumpOrder(threads, noArchive);
  return {
    ...(noArchive && { noArchive }),
    live: live.length,
    pinned: threads.filter(({ pinned, unlisted }) => pinned && !unlisted).length,
    nextToFall: live.slice(-NEXT_TO_FALL).reverse().map(labelOf),
    countdowns: threads
      .flatMap((thread) => {
        const retiredAt = timers.get(thread.id);
        return retiredAt === undefined ? [] : [{ ...labelOf(thread), purgeAt: purgeTime(retiredAt, settings) }];
      })
      .sort((a, b) => a.purgeAt - b.purgeAt),
  };
}
