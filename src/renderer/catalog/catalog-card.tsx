import type { ReactNode } from 'react';
import type { Post } from '#shared/model/post';
import { boardOf, type BoardRef } from '#shared/model/refs';
import type { Thread } from '#shared/model/thread';
import { Icon } from '../controls/icon';
import { counted } from '#shared/model/counted';
import { useNearby } from '../controls/use-nearby';
import { isHiddenThread } from '../filters/hidden-threads';
import { hidePost, unhideThread } from '../filters/quick-filters';
import { ThreadThumbnail } from '../media/preview';
import { CardMenuButton } from '../moderation/card-menu';
import { hrefOf, placeOf } from '../navigation/route';
import { ThreadMarks } from '../post/thread-marks';
import { SaveThreadButton } from '../saving/save-thread-button';
import { ThreadNews } from '../watching/thread-news';
import { WatchButton } from '../watching/watch-button';
import { useLastReplies } from './last-replies';
import { PostExcerpt } from './post-excerpt';

export interface CardContent {
  board: BoardRef;
  thread: Thread & { lastReplies?: Post[] };
  /** The name of the thread's board, in a catalog that mixes several boards. */
  from?: string;
  /** Every thread of the board is saved, so the card need not say that this one is. */
  isBoardSaved?: boolean;
}

interface CatalogCardProps extends CardContent {
  /** The card is on the first screen. */
  atFirst: boolean;
  /** The card is drawn even if it is far from the view. */
  isWanted: boolean;
}

/** The cost of drawing a card, counted in posts, for `useNearby`'s budget per frame. */
const POSTS_WORTH = 0.5;

export function CatalogCard({ atFirst, isWanted, ...content }: CatalogCardProps): ReactNode {
  const { isDrawn, box } = useNearby(POSTS_WORTH, atFirst, isWanted);
  return (
    <li {...box} style={undefined} data-card={content.thread.op.id}>
      {isDrawn && <Card {...content} />}
    </li>
  );
}

function Card({ board, thread, from, isBoardSaved }: CardContent): ReactNode {
  const { trigger, popup } = useLastReplies(thread);
  const { op, replyCount, fileCount } = thread;
  const threadRef = { ...boardOf(board), thread: op.id };
  return (
    <>
      <a
        {...trigger}
        className={`catalog-card ${op.verdict ? `catalog-${op.verdict.action}` : ''}`}
        href={hrefOf(placeOf(threadRef))}
      >
        <span className="catalog-picture">
          <ThreadThumbnail file={op.files[0]} folds />
        </span>
        {op.subject && <strong className="catalog-subject">{op.subject}</strong>}
        <PostExcerpt post={op} />
        <span className="catalog-counts">
          {from && <bdi className="clipped catalog-from">{from}</bdi>}
          <ThreadNews threadRef={threadRef} />
          <ThreadMarks thread={thread} />
          {thread.saved && !isBoardSaved && <Icon name="save" label="Saved" />}
          {counted(replyCount, 'reply', 'replies')}
          {fileCount > 0 && <span className="catalog-files"> · {counted(fileCount, 'file')}</span>}
          {op.own && ' · (You)'}
        </span>
      </a>
      {popup}
      <WatchButton threadRef={threadRef} compact />
      <SaveThreadButton threadRef={threadRef} saved={thread.saved} compact />
      {isHiddenThread(thread) ? (
        <button
          type="button"
          className="button catalog-unhide"
          aria-label="Unhide thread"
          onClick={() => unhideThread(board, op)}
        >
          Unhide
        </button>
      ) : (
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
