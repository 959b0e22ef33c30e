import { memo, useMemo, useState, type ReactNode } from 'react';
import type { ThreadRef } from '#shared/model/refs';
import type { Thread } from '#shared/model/thread';
import { REPLY_GROUP, type ThreadOpening } from '#shared/model/watching';
import { useHighlight } from '../post/highlight';
import { PostView } from '../post/post-view';
import type { ArrangedPost } from './arrange';
import { ReplyGroup } from './reply-group';

/** Groups sit in blocks, so that drawing one lays out a few dozen neighbours and not a thousand. */
const GROUPS_PER_BLOCK = 25;

interface ThreadPostsProps {
  threadRef: ThreadRef;
  thread: Thread;
  view: ThreadOpening;
  shown: readonly ArrangedPost[];
  line?: string;
}

/** The opening post, and those of the replies that are near the view. */
export const ThreadPosts = memo(function ThreadPosts({
  threadRef,
  thread,
  view: { omitted, anchor },
  shown,
  line,
}: ThreadPostsProps): ReactNode {
  const [op] = shown;
  const replies = useMemo(() => shown.slice(1), [shown]);
  const { before = 0, after = 0 } = omitted ?? {};
  const skipped = before / REPLY_GROUP;
  const count = Math.ceil(replies.length / REPLY_GROUP);

  function groupOf(postId: string | undefined): number | undefined {
    const index = replies.findIndex(({ post }) => post.id === postId);
    return index < 0 ? undefined : Math.floor((before + index) / REPLY_GROUP);
  }
  const marked = groupOf(useHighlight(({ landing, postId }) => landing?.postId ?? postId));
  const [first] = useState(() => marked ?? groupOf(anchor?.postId) ?? 0);
  const lined = groupOf(line);
  const blocks: number[][] = [];
  for (let group = skipped; group < skipped + count; group++)
    (blocks[Math.floor(group / GROUPS_PER_BLOCK)] ??= []).push(group);

  return (
    <>
      {op && <PostView {...op} threadRef={threadRef} opens={thread} abridged={false} />}
      {before > 0 && <Room replies={before} />}
      {blocks.map((groups, block) => (
        <div key={block} className={block > 0 ? 'reply-block' : undefined}>
          {groups.map((group) => (
            <ReplyGroup
              key={group}
              threadRef={threadRef}
              replies={replies}
              from={(group - skipped) * REPLY_GROUP}
              atFirst={group >= first - 1 && group <= first + 3}
              // The groups around a jump's target, and at the thread's end, are always drawn, so that their heights are
              // exact.
              isForced={(after === 0 && group - skipped >= count - 2) || Math.abs(group - (marked ?? NaN)) <= 2}
              line={group === lined ? line : undefined}
            />
          ))}
        </div>
      ))}
      {after > 0 && <Room replies={after} />}
    </>
  );
});

/** A spacer for replies that have not arrived yet, as tall as their groups are estimated to be. */
function Room({ replies }: { replies: number }): ReactNode {
  return <div className="reply-room" style={{ height: `calc(${replies / REPLY_GROUP} * var(--group-guess))` }} />;
}
