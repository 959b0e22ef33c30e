import { hiddenReplies, linkPosts } from '#shared/markup/post-links';
import { tokensOf } from '#shared/markup/post-tokens';
import { quotedNumbers } from '#shared/markup/quoted-numbers';
import type { Post } from '#shared/model/post';
import type { ThreadRef } from '#shared/model/refs';
import type { UnreadCounts } from '#shared/model/watching';
import type { Filters } from '../filters/filters';
import type { Store } from '../../store/store';

/** Only this many of a post's quotes are checked: each costs a database lookup, and a post with more is spam. */
const MOST_QUOTES = 100;

function unreadPosts({ places, threads }: Store, filters: Filters, ref: ThreadRef): Post[] {
  const ids = places.unreadPosts(ref);
  if (ids.length === 0) return [];
  if (!filters.inForce(ref).some(({ withReplies }) => withReplies)) return filters.judge(ref, threads.byIds(ref, ids));
  const all = filters.judge(ref, threads.view(ref).posts);
  const [unread, hidden] = [new Set(ids), hiddenReplies(linkPosts(all))];
  return all.filter(({ id }) => unread.has(id) && !hidden.has(id));
}

/** Whether a post, with its verdict, is news while it is unread. */
export function isCounted({ own, removal, verdict, hidden }: Post): boolean {
  return !own && !removal && verdict?.action !== 'hide' && !hidden?.includes('post');
}

export interface Unread extends UnreadCounts {
  /** The ids of the stored posts that `unread` counts. */
  posts: string[];
}

/** Counts a thread's unread posts from the database each time, so a crash cannot leave a count wrong. */
export function countUnread(store: Store, filters: Filters, ref: ThreadRef): Unread {
  if (filters.hidesThread(ref)) return { unread: 0, repliesToYou: [], posts: [] };
  const unread = unreadPosts(store, filters, ref).filter(isCounted);
  const isOwn = (id: string | undefined): boolean =>
    id !== undefined && store.identities.ownPost(ref, id) !== undefined;
  const answersUser = (post: Post): boolean =>
    post.repliesTo.slice(0, MOST_QUOTES).some(isOwn) ||
    quotedNumbers(tokensOf(post))
      .slice(0, MOST_QUOTES)
      .some((number) => isOwn(store.threads.idOfNumber(ref, number)));
  return {
    unread: unread.length + store.places.unfetched(ref),
    repliesToYou: unread.filter(answersUser).map(({ id }) => id),
    posts: unread.map(({ id }) => id),
  };
}
