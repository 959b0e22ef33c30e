import type { ReactNode } from 'react';
import { excerpt } from '#shared/markup/excerpt';
import { boardOf, type BoardRef } from '#shared/model/refs';
import type { Thread } from '#shared/model/thread';
import { Icon } from '../controls/icon';
import { counted } from '#shared/model/counted';
import { tokensWithCrossposts } from '#shared/markup/crossposts';
import { noticesOf } from '#shared/model/post-notices';
import { useNearby } from '../controls/use-nearby';
import { hidePost } from '../filters/quick-filters';
import { ThreadThumbnail } from '../media/preview';
import { CardMenuButton } from '../moderation/card-menu';
import { hrefOf, placeOf } from '../navigation/route';
import { ThreadMarks } from '../post/thread-marks';
import { SaveThreadButton } from '../saving/save-thread-button';
import { ThreadNews } from '../watching/thread-news';
import { WatchButton } from '../watching/watch-button';

interface CatalogCardProps {
  board: BoardRef;
  thread: Thread;
  /** The name of the thread's board, in a catalog that mixes several boards. */
  from?: string;
  /** The card's position in the grid. */
  index: number;
}

/** Enough cards to fill the first screen. */
const DRAWN_AT_FIRST = 24;
/** The cost of drawing a card, counted in posts, for `useNearby`'s budget per frame. */
const POSTS_WORTH = 0.5;

export function CatalogCard(props: CatalogCardProps): ReactNode {
  const { isDrawn, box } = useNearby(POSTS_WORTH, props.index < DRAWN_AT_FIRST);
  return (
    <li {...box} style={undefined}>
      {isDrawn && <Card {...props} />}
    </li>
  );
}

function Card({ board, thread, from }: CatalogCardProps): ReactNode {
  const { op, replyCount, fileCount } = thread;
  const threadRef = { ...boardOf(board), thread: op.id };
  return (
    <>
      <a
        className={`catalog-card ${op.verdict ? `catalog-${op.verdict.action}` : ''}`}
        href={hrefOf(placeOf(threadRef))}
      >
        <span className="catalog-picture">
          <ThreadThumbnail file={op.files[0]} />
        </span>
        {op.subject && <strong className="catalog-subject">{op.subject}</strong>}
        <span className="catalog-text">
          {op.hidden && !op.text ? 'Hidden by you.' : excerpt(tokensWithCrossposts(op), 300) || noticesOf(op)[0]}
        </span>
        <span className="catalog-counts">
          {from && <bdi className="clipped catalog-from">{from}</bdi>}
          <ThreadNews threadRef={threadRef} />
          <ThreadMarks thread={thread} />
          {counted(replyCount, 'reply', 'replies')}
          {fileCount > 0 && ` · ${counted(fileCount, 'file')}`}
          {op.own && ' · (You)'}
        </span>
      </a>
      <WatchButton threadRef={threadRef} compact />
      <SaveThreadButton threadRef={threadRef} saved={thread.saved} compact />
      {op.verdict?.action !== 'hide' && (
        <button
          type="button"
          className="icon-button save-corner hide-corner"
          aria-label="Hide thread"
          title="Hide thread"
          onClick={() => hidePost(board, op, 'thread')}
        >
          <Icon name="close" />
        </button>
      )}
      <CardMenuButton board={board} thread={thread} />
    </>
  );
}
