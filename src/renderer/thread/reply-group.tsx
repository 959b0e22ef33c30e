import { Fragment, memo, type ReactNode } from 'react';
import type { ThreadRef } from '#shared/model/refs';
import { REPLY_GROUP } from '#shared/model/watching';
import { useNearby } from '../controls/use-nearby';
import type { ShownPost } from '../post/shown-posts';
import { PostView } from '../post/post-view';

interface ReplyGroupProps {
  threadRef: ThreadRef;
  /** All the loaded replies. This group's replies begin at `from`. */
  replies: readonly ShownPost[];
  from: number;
  atFirst: boolean;
  isForced: boolean;
  /** The post that the unread line stands over. */
  line?: string;
}

export const ReplyGroup = memo(function ReplyGroup({
  threadRef,
  replies,
  from,
  atFirst,
  isForced,
  line,
}: ReplyGroupProps): ReactNode {
  const { isDrawn, box } = useNearby(REPLY_GROUP, atFirst, isForced);
  return (
    <div className="reply-group" {...box}>
      {isDrawn &&
        replies.slice(from, from + REPLY_GROUP).map(({ post, links, hiddenBy }) => (
          <Fragment key={post.id}>
            {post.id === line && <div className="unread-line" role="separator" aria-label="Unread posts" />}
            <PostView post={post} links={links} hiddenBy={hiddenBy} threadRef={threadRef} abridged={false} />
          </Fragment>
        ))}
    </div>
  );
});
