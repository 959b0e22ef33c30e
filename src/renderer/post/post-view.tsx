import { memo, useEffect, useRef, type ReactNode } from 'react';
import type { Post, Removal } from '#shared/model/post';
import { sameTarget, type ThreadRef } from '#shared/model/refs';
import type { Thread } from '#shared/model/thread';
import { AttachmentView } from '../media/attachment-view';
import { postElementId, scrollToPost, useHighlight } from './highlight';
import { PostHeader } from './post-header';
import { sameLinks, type PostLinks } from './post-links';
import { PostText } from './post-text';
import './post.css';

const THUMBNAIL_SIDE = { opener: 250, reply: 125 };

export interface PostProps {
  post: Post;
  links: PostLinks;
  threadRef: ThreadRef;
  /** The thread, if this is its opening post. */
  opens?: Thread;
  /** Shown in the index, among only some of its thread's posts. */
  abridged: boolean;
}

function describeRemoval({ by }: Removal): string {
  return by === 'author' ? 'Deleted by its author.' : 'Removed by a moderator.';
}

function UnmemoisedPost(props: PostProps): ReactNode {
  const { post, opens } = props;
  const ref = useRef<HTMLElement>(null);
  const highlighted = useHighlight(({ postId }) => postId === post.id);
  const wanted = useHighlight((state) => state.wanted && state.postId === post.id);
  const kind = opens ? 'opener' : 'reply';

  useEffect(() => {
    if (!wanted || !ref.current) return;
    scrollToPost(ref.current);
    useHighlight.setState({ wanted: false });
  }, [wanted]);

  const files = post.files.map((file) => <AttachmentView key={file.id} file={file} side={THUMBNAIL_SIDE[kind]} />);
  return (
    <article
      ref={ref}
      id={postElementId(post.id)}
      className={`post post-${kind}${post.own ? ' post-own' : ''}`}
      aria-label={`Post ${post.number ?? 'without a number'}`}
      aria-current={highlighted || undefined}
      tabIndex={-1}
    >
      {opens && files}
      <PostHeader {...props} />
      {!opens && files}
      {post.removal ? (
        <p className="post-text post-removal">
          {describeRemoval(post.removal)} {post.removal.reason && <bdi>Reason: {post.removal.reason}</bdi>}
        </p>
      ) : (
        <PostText {...props} />
      )}
    </article>
  );
}

/** A new reply renders only itself, the posts that it quotes and the opener. */
export const PostView = memo(
  UnmemoisedPost,
  (a, b) =>
    a.post === b.post &&
    a.opens === b.opens &&
    a.abridged === b.abridged &&
    sameTarget(a.threadRef, b.threadRef) &&
    sameLinks(a.links, b.links),
);
