import { BUILT_IN, bumpLimitOf, reasonOfRule } from '#shared/model/lifecycle';
import type { Lifecycle, LifecycleRule, ReasonField } from '#shared/model/lifecycle';
import type { BoardOverview, ManagerAction, ManagerPreview, PostLabel } from '#shared/model/manager';
import type { Room } from '../pkc';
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
 * The threads that count towards the board's capacity, the most recently bumped first. `counts` picks archived ones that
 * count too, as all do on a board with `noArchive`.
 */
function liveInBumpOrder(threads: readonly ThreadFacts[], counts?: (archived: ThreadFacts) => boolean): ThreadFacts[] {
  return threads
    .filter((thread) => !thread.unlisted && !thread.pinned && (!thread.archived || counts?.(thread)))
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

export function roomOf({ enabled, perPage, pages, atBumpLimit, bumpLimit }: Lifecycle, noArchive: boolean): Room {
  const archivesFull = enabled.bumpLimit && atBumpLimit === 'archive' && !noArchive;
  return { threads: enabled.capacity ? perPage * pages : undefined, replies: archivesFull ? bumpLimit : undefined };
}

/** The rule that archived a thread, by the reason that it gave. */
export function ruleBehind({ reason = '' }: ThreadFacts, { moderationReasons }: Lifecycle): LifecycleRule | undefined {
  const gave = (field: ReasonField): boolean =>
    [moderationReasons, BUILT_IN.moderationReasons].some((all) => all[field] === reason);
  return gave('archiveCapacity') ? 'capacity' : gave('archiveBumpLimit') ? 'bumpLimit' : undefined;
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

  const room = roomOf(settings, noArchive);
  const isFull = ({ replyCount }: ThreadFacts): boolean => replyCount >= (room.replies ?? Infinity);
  const ruleOf = (thread: ThreadFacts): LifecycleRule => ruleBehind(thread, settings) ?? 'capacity';
  // A thread does not come back merely because its rule has been switched off.
  const competes = (thread: ThreadFacts): boolean =>
    thread.mayReturn === true &&
    !isFull(thread) &&
    room[ruleOf(thread) === 'capacity' ? 'threads' : 'replies'] !== undefined;
  const ranked = liveInBumpOrder(threads, (thread) => noArchive || competes(thread));
  const open = ranked.filter((thread) => !isFull(thread));
  const returning = open.slice(0, room.threads).filter(({ archived }) => archived && !noArchive);
  for (const thread of returning)
    actions.push({ kind: 'unarchive', rule: ruleOf(thread), reason: '', ...labelOf(thread) });
  // A thread archived at the bump limit frees its slot, so no other thread is archived in its place.
  for (const thread of ranked.filter(isFull)) add('archive', 'bumpLimit', labelOf(thread));
  const overflow = open.slice(room.threads ?? Infinity).filter(({ archived }) => noArchive || !archived);
  for (const thread of overflow.reverse()) add(noArchive ? 'purge' : 'archive', 'capacity', labelOf(thread));

  const dealtWith = new Set(noArchive ? overflow : returning);
  for (const thread of threads.filter((each) => !dealtWith.has(each))) {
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
  const sizes = new Map(
    threads.flatMap((thread) =>
      [thread, ...thread.purgeable].map(({ id, storedReplies }) => {
        const opens = Number(id === thread.id);
        return [id, { threads: opens, replies: storedReplies + 1 - opens }] as const;
      }),
    ),
  );
  const actions = plan(threads, timers, settings, now, noArchive).map((action) =>
    action.kind === 'purge' ? { ...action, erases: sizes.get(action.postId) } : action,
  );
  const going = new Set(actions.map(({ postId }) => postId));
  const sinking = liveInBumpOrder(threads).filter(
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
  const [archived, unarchived, purged] = [idsOf('archive'), idsOf('unarchive'), idsOf('purge')];
  return threads
    .filter(({ id }) => !purged.has(id))
    .map((thread) => ({
      ...thread,
      archived: (thread.archived && !unarchived.has(thread.id)) || archived.has(thread.id),
      purgeable: thread.purgeable.filter(({ id }) => !purged.has(id)),
    }));
}

export function overviewOf(
  threads: readonly ThreadFacts[],
  timers: Timers,
  settings: Lifecycle,
  noArchive: boolean,
): Omit<BoardOverview, 'moderator'> {
  const live = liveInBumpOrder(threads, () => noArchive);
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
