import type { Post } from '#shared/model/post';
import type { ThreadRef } from '#shared/model/refs';
import type { PostRecord } from '#common/records';
import type { Store } from '../../store/store';

/** `reworded` has the stored thread's number and time, with other words. `other` would take another post's number. */
export type Likeness = 'new' | 'same' | 'reworded' | 'other';

/** A moderator may add to a post, and what was deleted or is hidden reads as empty. */
const agree = (a = '', b = ''): boolean => a.startsWith(b) || b.startsWith(a);

function saysTheSame(stored: Post, post: PostRecord): boolean {
  return (
    agree(stored.text, post.text) &&
    agree(stored.subject, post.subject) &&
    agree(stored.files[0]?.md5, post.files[0]?.md5)
  );
}

/** How an unsigned copy compares with what its board holds. Unlike a cid, a number does not say which post is meant. */
export function likenessOf({ threads }: Store, ref: ThreadRef, posts: readonly PostRecord[]): Likeness {
  let likeness: Likeness = 'new';
  for (const post of posts) {
    const found = threads.byId(ref, post.id);
    if (!found) continue;
    if (found.thread.thread !== ref.thread || found.post.timestamp !== post.timestamp) return 'other';
    if (post.id === ref.thread) likeness = saysTheSame(found.post, post) ? 'same' : 'reworded';
  }
  return likeness;
}
