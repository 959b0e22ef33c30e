import { useEffect, useState, type ReactNode } from 'react';
import type { Post } from '#shared/model/post';
import { Icon } from '../controls/icon';
import { counted } from '#shared/model/counted';
import { postElement, scrollToPost } from '../post/highlight';

/** Counts the replies that arrived out of sight, and leads to the first of them. */
export function NewReplies({ posts, complete }: { posts: readonly Post[]; complete: boolean }): ReactNode {
  // What arrives while a thread is read for the first time is not news.
  return complete && <Counter posts={posts} />;
}

function Counter({ posts }: { posts: readonly Post[] }): ReactNode {
  const [seen] = useState(() => new Set(posts.map((post) => post.id)));
  const [unseen, setUnseen] = useState<ReadonlySet<string>>(new Set());

  useEffect(() => {
    const indexes = new Map<Element, number>();
    const observer = new IntersectionObserver((entries) => {
      // Seeing a post counts for those above it, which a jump to the end skips.
      const reached = entries.map(({ target, isIntersecting }) => (isIntersecting ? (indexes.get(target) ?? -1) : -1));
      for (const post of posts.slice(0, Math.max(...reached) + 1)) seen.add(post.id);
      setUnseen(new Set(posts.map((post) => post.id).filter((id) => !seen.has(id))));
    });
    posts.forEach((post, index) => {
      const element = seen.has(post.id) ? null : postElement(post.id);
      if (!element) return;
      indexes.set(element, index);
      observer.observe(element);
    });
    return () => observer.disconnect();
  }, [posts, seen]);

  const waiting = posts.filter((post) => unseen.has(post.id) && !post.own);
  const [first] = waiting;

  function goToFirst(): void {
    const element = first && postElement(first.id);
    if (element) scrollToPost(element);
  }

  return (
    <div className="new-replies" role="status">
      {first && (
        <button type="button" className="button primary" onClick={goToFirst}>
          <Icon name="down" />
          {counted(waiting.length, 'new reply', 'new replies')}
        </button>
      )}
    </div>
  );
}
