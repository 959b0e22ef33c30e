import { Fragment, memo, type ReactNode } from 'react';
import type { ThreadRef } from '#shared/model/refs';
import { REPLY_GROUP } from '#shared/model/watching';
import { useNearby } from '../controls/use-nearby';
import { PostView } from '../post/post-view';
import type { ArrangedPost } from './arrange';
import { TreeRow } from './tree-row';

interface ReplyGroupProps {
  threadRef: ThreadRef;
  /** All the loaded replies. This group's replies begin at `from`. */
  replies: readonly ArrangedPost[];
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
        replies.slice(from, from + REPLY_GROUP).map(({ post, links, hiddenBy, branch }) => {
          const unreadLine = post.id === line && (
            <div className="unread-line" role="separator" aria-label="Unread posts" />
          );
          const reply = (
            <PostView post={post} links={links} hiddenBy={hiddenBy} threadRef={threadRef} abridged={false} />
          );
          return branch ? (
            <TreeRow key={post.id} post={post} branch={branch} line={unreadLine}>
              {reply}
            </TreeRow>
          ) : (
            <Fragment key={post.id}>
              {unreadLine}
              {reply}
            </Fragment>
          );
        })}
    </div>
  );
});
