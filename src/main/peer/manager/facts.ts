import type { PostLabel } from '#shared/model/manager';
import { bumpRank, countedReplies, type BumpingReply, type BumpRules } from '../wire/bump';
import { whyHidden } from '../wire/why-hidden';

/** What the lifecycle rules need to know about one post. */
export interface PostFacts extends BumpingReply {
  /** Equal for posts that are known to have one author. */
  author: string;
}

export interface ThreadFacts {
  id: string;
  number?: number;
  timestamp: number;
  /** Lazy, because only the few threads that are logged or shown to the owner need a title. */
  title(): string;
  pinned: boolean;
  archived: boolean;
  /** The board has the thread but does not list it, mostly because it was deleted or removed. */
  unlisted: boolean;
  /** On an archived thread: the address of whoever archived it, if the board says, and their reason. */
  archivedBy?: string;
  reason?: string;
  /** The manager archived the thread, and posts have since been taken down, which may have made room for it. */
  mayReturn?: boolean;
  replyCount: number;
  /** With the replies that are hidden, which a purge erases too. */
  storedReplies: number;
  /** The highest is first in the bump order, and the second number breaks ties. */
  bump: [number, number];
  /** The deleted posts, perhaps including the opening post, whose purge would remove no other author's live reply. */
  purgeable: (Pick<PostFacts, 'id' | 'number' | 'timestamp'> & { storedReplies: number })[];
}

export function labelOf({ id, number, title }: ThreadFacts): PostLabel {
  return { postId: id, number, title: title() };
}

/** Whether a live thread has gone from the board between two looks, or any thread has lost replies. */
export function hasLostPosts(before: readonly ThreadFacts[], after: readonly ThreadFacts[]): boolean {
  const listed = new Map(after.flatMap(({ id, unlisted, replyCount }) => (unlisted ? [] : [[id, replyCount]])));
  return before.some(({ id, archived, unlisted, replyCount }) => {
    const now = listed.get(id);
    return now === undefined ? !archived && !unlisted : now < replyCount;
  });
}

/** Who wrote the undeleted posts of a subtree. */
type Authors = 'none' | 'several' | { only: string };

function merge(a: Authors, b: Authors): Authors {
  if (a === 'none' || b === 'none') return a === 'none' ? b : a;
  return a !== 'several' && b !== 'several' && a.only === b.only ? a : 'several';
}

/** The deleted posts whose purge would remove no other author's live reply. */
function findPurgeable(op: PostFacts, replies: readonly PostFacts[]): ThreadFacts['purgeable'] {
  const children = Map.groupBy(replies, ({ parent }) => parent);
  // Parents come before their children. A chain of replies may be thousands deep, so nothing here recurses.
  const order = [op];
  for (const post of order) for (const child of children.get(post.id) ?? []) order.push(child);

  const below = new Map<string | undefined, Authors>();
  const sizes = new Map<string | undefined, number>();
  for (const post of order.toReversed()) {
    sizes.set(post.parent, (sizes.get(post.parent) ?? 0) + (sizes.get(post.id) ?? 0) + 1);
    const here = merge(below.get(post.id) ?? 'none', post.deleted ? 'none' : { only: post.author });
    below.set(post.parent, merge(below.get(post.parent) ?? 'none', here));
  }

  const doomed = new Set<string | undefined>();
  const purgeable: ThreadFacts['purgeable'] = [];
  for (const post of order) {
    const { id, parent, number, timestamp } = post;
    const canGo = post.deleted && merge(below.get(id) ?? 'none', { only: post.author }) !== 'several';
    // A purge takes everything under the post, so those replies need no purge of their own.
    if (canGo && !doomed.has(parent)) purgeable.push({ id, number, timestamp, storedReplies: sizes.get(id) ?? 0 });
    if (canGo || doomed.has(parent)) doomed.add(id);
  }
  return purgeable;
}

export function summarise(
  op: PostFacts,
  replies: readonly PostFacts[],
  rules?: BumpRules,
): Pick<ThreadFacts, 'replyCount' | 'storedReplies' | 'bump' | 'purgeable'> {
  // A board that declares its sorts counts the replies under a hidden one, and pkc-js 0.0.23 does not.
  const counted = rules ? replies.filter((reply) => whyHidden(reply) === undefined) : countedReplies(op.id, replies);
  return {
    replyCount: counted.length,
    storedReplies: replies.length,
    bump: bumpRank(op, replies, rules),
    purgeable: findPurgeable(op, replies),
  };
}
