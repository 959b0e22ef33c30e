import type { PostLabel } from '#shared/model/manager';

/** One post, as much as the rules need. */
export interface PostFacts {
  id: string;
  /** Absent on a thread's opening post. */
  parent?: string;
  number?: number;
  timestamp: number;
  /** Equal for posts that are known to have one author. */
  author: string;
  deleted: boolean;
  /** Removed by a moderator, or still waiting for one. */
  withheld: boolean;
}

export interface ThreadFacts {
  id: string;
  number?: number;
  timestamp: number;
  /** A function, because only the few threads that are reported need one. */
  title(): string;
  pinned: boolean;
  archived: boolean;
  /** The board has it but does not list it, mostly because it was deleted or removed. */
  unlisted: boolean;
  replyCount: number;
  /** The time of the newest post that counts, and its number to break ties. */
  bump: [timestamp: number, number: number];
  /** The posts, perhaps the thread itself, that were deleted and can go without taking anyone else's along. */
  purgeable: Pick<PostFacts, 'id' | 'number' | 'timestamp'>[];
}

export function labelOf({ id, number, title }: ThreadFacts): PostLabel {
  return { postId: id, number, title: title() };
}

/** Nobody's posts stand in the way, or one author's, or those of several. */
type Authors = 'none' | 'several' | { only: string };

function merge(a: Authors, b: Authors): Authors {
  if (a === 'none' || b === 'none') return a === 'none' ? b : a;
  return a !== 'several' && b !== 'several' && a.only === b.only ? a : 'several';
}

/** Counts as the board does: a deleted or removed reply does not count or bump, and nor does anything under it. */
export function summarise(
  op: PostFacts,
  replies: readonly PostFacts[],
): Pick<ThreadFacts, 'replyCount' | 'bump' | 'purgeable'> {
  const children = Map.groupBy(replies, ({ parent }) => parent);
  // Parents come before their children. A chain of replies may be thousands deep, so nothing here recurses.
  const order = [op];
  for (const post of order) for (const child of children.get(post.id) ?? []) order.push(child);

  const below = new Map<string | undefined, Authors>();
  for (const post of order.toReversed()) {
    const here = merge(below.get(post.id) ?? 'none', post.deleted ? 'none' : { only: post.author });
    below.set(post.parent, merge(below.get(post.parent) ?? 'none', here));
  }

  const counted = new Set<string | undefined>([op.id]);
  const doomed = new Set<string | undefined>();
  const purgeable: ThreadFacts['purgeable'] = [];
  let bump: ThreadFacts['bump'] = [op.timestamp, op.number ?? 0];
  for (const post of order) {
    const { id, parent, number, timestamp } = post;
    if (counted.has(parent) && !post.deleted && !post.withheld) {
      counted.add(id);
      bump = [Math.max(bump[0], timestamp), Math.max(bump[1], number ?? 0)];
    }
    const canGo = post.deleted && merge(below.get(id) ?? 'none', { only: post.author }) !== 'several';
    // A purge takes everything under the post, so what is under one needs none of its own.
    if (canGo && !doomed.has(parent)) purgeable.push({ id, number, timestamp });
    if (canGo || doomed.has(parent)) doomed.add(id);
  }
  return { replyCount: counted.size - 1, bump, purgeable };
}
