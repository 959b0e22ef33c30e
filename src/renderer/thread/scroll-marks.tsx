import { useEffect, useState, type ReactNode } from 'react';
import type { ThreadRef } from '#shared/model/refs';
import { REPLY_GROUP } from '#shared/model/watching';
import { pageElement } from '../frame/page';
import { goToPost } from '../post/highlight';
import { answersUser, type ShownPost } from '../post/shown-posts';

const KINDS = { own: 'Your post', you: 'Reply to you', highlighted: 'Highlighted post' };
/** More marks than this could not be told apart along a scrollbar. */
const MOST_MARKS = 300;

interface Mark {
  kind: keyof typeof KINDS;
  post: ShownPost['post'];
  /** In pixels from the top of the view. */
  along: number;
}

function kindOf(shown: ShownPost): Mark['kind'] | undefined {
  if (shown.hiddenBy !== undefined) return undefined;
  if (shown.post.own) return 'own';
  if (answersUser(shown)) return 'you';
  return shown.post.verdict?.action === 'highlight' ? 'highlighted' : undefined;
}

/** Marks beside the scrollbar for the user's posts and the replies to them. */
export function ScrollMarks({ threadRef, shown }: { threadRef: ThreadRef; shown: readonly ShownPost[] }): ReactNode {
  const [marks, setMarks] = useState<Mark[]>([]);

  useEffect(() => {
    const page = pageElement();
    const posts = page?.querySelector('.posts');
    if (!page || !posts) return undefined;
    const marked = shown
      .flatMap((each, index) => {
        const kind = kindOf(each);
        return kind ? { kind, post: each.post, reply: index - 1 } : [];
      })
      .slice(-MOST_MARKS);
    const observer = new ResizeObserver(() => {
      const groups = posts.querySelectorAll('.reply-group');
      const origin = page.getBoundingClientRect().top - page.scrollTop;
      const place = ({ reply, ...mark }: (typeof marked)[number]): Mark => {
        const { top = origin, height = 0 } = groups[Math.floor(reply / REPLY_GROUP)]?.getBoundingClientRect() ?? {};
        const inGroup = Math.min(REPLY_GROUP, shown.length - 1 - reply + (reply % REPLY_GROUP));
        const depth = top - origin + (height * ((reply % REPLY_GROUP) + 0.5)) / Math.max(1, inGroup);
        return { ...mark, along: (depth / page.scrollHeight) * page.clientHeight };
      };
      setMarks((last) =>
        last.length + marked.length === 0 ? last : page.scrollHeight > page.clientHeight ? marked.map(place) : [],
      );
    });
    observer.observe(posts);
    observer.observe(page);
    return () => observer.disconnect();
  }, [shown]);

  return (
    <div className="scroll-marks">
      {marks.map(({ kind, post, along }) => (
        <button
          key={post.id}
          type="button"
          tabIndex={-1}
          className={`scroll-mark scroll-mark-${kind}`}
          title={`${KINDS[kind]}, No.${post.number}`}
          style={{ top: along }}
          onClick={() => goToPost(threadRef, post.id)}
        />
      ))}
    </div>
  );
}
