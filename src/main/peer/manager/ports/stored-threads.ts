import type { StoredPost } from '../../pkc';
import { whyHidden } from '../../wire/why-hidden';
import { summarise, type ThreadFacts } from '../facts';
import { titleOf } from './owned-board';

/** A hosted board's threads, from all the posts in its database. */
export function storedThreads(posts: readonly StoredPost[]): ThreadFacts[] {
  const replies = Map.groupBy(
    posts.filter(({ parent }) => parent),
    ({ thread }) => thread,
  );
  return posts
    .filter((post) => !post.parent && whyHidden(post) !== 'queue')
    .map((op) => {
      const { id, number, timestamp, subject, text, pinned = false, archived = false } = op;
      const unlisted = whyHidden(op) !== undefined;
      const title = (): string => (unlisted ? '' : titleOf(subject, text));
      return { id, number, timestamp, title, pinned, archived, unlisted, ...summarise(op, replies.get(id) ?? []) };
    });
}
