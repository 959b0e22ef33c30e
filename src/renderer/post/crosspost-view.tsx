import { useContext, useMemo, type ReactNode } from 'react';
import { isBoardKey } from '#shared/links/fivechan-ids';
import { crosspostOrigin, crosspostTokens } from '#shared/markup/crossposts';
import type { Post } from '#shared/model/post';
import { FIVECHAN } from '#shared/model/refs';
import { formatTime } from '../controls/wording';
import { hrefOf, placeOf } from '../navigation/route';
import { EmbeddingContext } from '../quotes/embedding';
import { FoldedText } from './folded-text';
import { PostFiles, THUMBNAIL_SIDE } from './post-files';

const VERIFIED =
  'Its author’s signature is verified. Its board may not have accepted it, or may have removed it since.';

/** Shows the post that `post` crossposts, with any further crossposts nested inside it. */
export function CrosspostView({
  post,
  abridged,
  level = 0,
}: {
  post: Post;
  abridged: boolean;
  level?: number;
}): ReactNode {
  const outer = useContext(EmbeddingContext);
  // A link of its own in the chain keeps what is opened in the crosspost apart from what is opened around it.
  const embedding = useMemo(() => ({ ...outer, chain: [...outer.chain, 'crosspost'] }), [outer]);
  const crosspost = post.crossposts?.[level];
  if (!crosspost) return null;
  const { board, thread, subject, name, trip, text, timestamp } = crosspost;
  const origin = <bdi className="clipped crosspost-origin">{crosspostOrigin(crosspost)}</bdi>;
  return (
    <div className="crosspost" role="group" aria-label="Crosspost">
      <div className="crosspost-from" title={VERIFIED}>
        Crossposted from{' '}
        {board && isBoardKey(board) ? (
          <a href={hrefOf(placeOf({ site: FIVECHAN, board, thread }))}>{origin}</a>
        ) : (
          origin
        )}
      </div>
      <div className="post-header">
        {subject && <bdi className="post-subject clipped">{subject}</bdi>}{' '}
        <bdi className="post-name clipped">{name?.trim() || 'Anonymous'}</bdi>{' '}
        {trip && <span className="post-trip">{trip}</span>} <time>{formatTime(timestamp)}</time>
      </div>
      <EmbeddingContext value={embedding}>
        <PostFiles files={post.files.filter((file) => file.crosspost === level)} side={THUMBNAIL_SIDE.reply} />
        {text && <FoldedText tokens={crosspostTokens(crosspost)} abridged={abridged} />}
        <CrosspostView post={post} abridged={abridged} level={level + 1} />
      </EmbeddingContext>
    </div>
  );
}
