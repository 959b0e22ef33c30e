import { Fragment, useMemo, type ReactNode } from 'react';
import type { Post } from '#shared/model/post';
import type { ThreadRef } from '#shared/model/refs';
import type { Thread } from '#shared/model/thread';
import { linkPosts } from '#shared/markup/post-links';
import { PostView } from './post-view';

interface PostListProps {
  threadRef: ThreadRef;
  thread: Thread;
  /** The opening post first. */
  posts: readonly Post[];
  abridged?: boolean;
  beforeReplies?: ReactNode;
}

export function PostList({ threadRef, thread, posts, abridged = false, beforeReplies }: PostListProps): ReactNode {
  const linked = useMemo(() => linkPosts(posts), [posts]);
  return linked.map(({ post, links }, index) => (
    <Fragment key={post.id}>
      <PostView
        post={post}
        links={links}
        threadRef={threadRef}
        opens={index === 0 ? thread : undefined}
        abridged={abridged}
      />
      {index === 0 && beforeReplies}
    </Fragment>
  ));
}
