import { memo, useContext, useEffect, useMemo, useRef, type ReactNode } from 'react';
import { sameTarget } from '#shared/model/refs';
import { EditHistory } from '../editing/edit-history';
import { UnhideButton } from '../filters/hidden-threads';
import { EmbeddingContext, type QuotedPostProps } from '../quotes/embedding';
import { HiddenPartsNotice } from '../saving/post-items';
import { CrosspostView } from './crosspost-view';
import { postElementId, scrollToPost, useHighlight } from './highlight';
import { PostFiles, THUMBNAIL_SIDE } from './post-files';
import { PostHeader } from './post-header';
import { sameLinks, type PostLinks } from '#shared/markup/post-links';
import { PostResults } from './post-marks';
import type { PostProps } from './post-props';
import { PostText } from './post-text';
import './post.css';
import { RemovalLine } from './removal-line';
import { answersUser, hiddenByOf } from './shown-posts';
import { StaffNote } from './staff-note';
import { partKey, useChoice } from './use-opened';

function markOf(props: PostProps): string | undefined {
  if (props.post.own) return 'post-own';
  if (answersUser(props)) return 'post-to-you';
  return props.post.verdict?.action === 'highlight' ? 'post-highlighted' : undefined;
}

function UnmemoisedPost(props: PostProps): ReactNode {
  const { post, opens, quoted, hiddenBy } = props;
  const { chain } = useContext(EmbeddingContext);
  const embedding = useMemo(() => ({ chain: [...chain, post.id], QuotedPost }), [chain, post.id]);
  const ref = useRef<HTMLElement>(null);
  const highlighted = useHighlight(({ postId }) => !quoted && postId === post.id);
  const wanted = useHighlight((state) => !quoted && state.wanted && state.postId === post.id);
  const [unfolded, setUnfolded] = useChoice(partKey(embedding.chain, 'removed text'));
  // A deleted post that the library has kept is folded, unless the reader has just followed a link to it.
  const isOpen = !post.removal || (post.removal.kept === true && (unfolded ?? highlighted));
  const [isRevealed, setRevealed] = useChoice(partKey(embedding.chain, 'hidden post'));
  const isStub = hiddenBy !== undefined && !isRevealed;
  const kind = opens ? 'opener' : 'reply';

  useEffect(() => {
    if (!wanted || !ref.current) return;
    scrollToPost(ref.current);
    useHighlight.setState({ wanted: false });
  }, [wanted]);

  const ownFiles = post.files.filter(({ crosspost }) => crosspost === undefined);
  const files = isOpen && <PostFiles files={ownFiles} side={THUMBNAIL_SIDE[kind]} />;
  return (
    <article
      ref={ref}
      id={quoted ? undefined : postElementId(post.id)}
      className={['post', `post-${kind}`, markOf(props), isStub && 'post-stub'].filter(Boolean).join(' ')}
      aria-label={`${quoted ? 'Quoted post' : 'Post'} ${post.number ?? 'without a number'}`}
      aria-current={highlighted || undefined}
      tabIndex={-1}
    >
      {hiddenBy !== undefined && (
        <p className="post-hidden">
          No.{post.number} is hidden {hiddenBy}.{' '}
          <button type="button" className="text-button" onClick={() => setRevealed(!isRevealed)}>
            {isRevealed ? 'Hide it again' : 'Show it'}
          </button>
          {opens && <UnhideButton board={props.threadRef} op={post} />}
        </p>
      )}
      {!isStub && (
        <EmbeddingContext value={embedding}>
          {opens && files}
          <PostHeader {...props} />
          {post.removal && <RemovalLine removal={post.removal} isOpen={isOpen} onToggle={() => setUnfolded(!isOpen)} />}
          {!post.removal && <StaffNote post={post} abridged={props.abridged} />}
          {!opens && files}
          {isOpen && <PostText {...props} />}
          {isOpen && <CrosspostView post={post} abridged={props.abridged} />}
          {isOpen && <PostResults post={post} />}
          {isOpen && post.edited && <EditHistory post={post} edits={post.edited} />}
          {post.hidden && <HiddenPartsNotice board={props.threadRef} post={post} />}
        </EmbeddingContext>
      )}
    </article>
  );
}

const NO_LINKS: PostLinks = { quoted: [], unquoted: [], backlinks: [] };

function QuotedPost({ post, threadRef }: QuotedPostProps): ReactNode {
  return (
    <PostView post={post} threadRef={threadRef} links={NO_LINKS} hiddenBy={hiddenByOf(post)} abridged={false} quoted />
  );
}

/** The fields of a thread that its opening post shows. */
const THREAD_FLAGS = ['pinned', 'locked', 'archived', 'gone', 'saved'] as const;

/** Memoised, so that a new reply renders only itself and the posts that it quotes. */
export const PostView = memo(
  UnmemoisedPost,
  (a, b) =>
    a.post === b.post &&
    THREAD_FLAGS.every((flag) => a.opens?.[flag] === b.opens?.[flag]) &&
    a.hiddenBy === b.hiddenBy &&
    a.abridged === b.abridged &&
    sameTarget(a.threadRef, b.threadRef) &&
    sameLinks(a.links, b.links),
);
