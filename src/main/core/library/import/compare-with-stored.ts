import type { Post } from '#shared/model/post';
import type { ThreadRef } from '#shared/model/refs';
import type { PostRecord } from '#common/records';
import type { Store } from '../../store/store';

/**
 * `reworded`: the opening post is stored with the same number and time, but other content. `other`: a post's number
 * belongs to a different stored post.
 */
export type StoredComparison = 'new' | 'same' | 'reworded' | 'other';

/** Texts agree if one starts with the other: a moderator may add to a post, and hidden text reads as empty. */
const agree = (a = '', b = ''): boolean => a.startsWith(b) || b.startsWith(a);

function saysTheSame(stored: Post, post: PostRecord): boolean {
  return (
    agree(stored.text, post.text) &&
    agree(stored.subject, post.subject) &&
    agree(stored.files[0]?.md5, post.files[0]?.md5)
  );
}

/** How an unsigned copy compares with what its board holds. Unlike a cid, a number does not say which post is meant. */
export function compareWithStored({ threads }: Store, ref: ThreadRef, posts: readonly PostRecord[]): StoredComparison {
  let comparison: StoredComparison = 'new';
  for (const post of posts) {
    const found = threads.byId(ref, post.id);
    if (!found) continue;
    if (found.thread.thread !== ref.thread || found.post.timestamp !== post.timestamp) return 'other';
    if (post.id === ref.thread) comparison = saysTheSame(found.post, post) ? 'same' : 'reworded';
  }
  return comparison;
}
