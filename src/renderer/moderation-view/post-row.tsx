import type { MouseEvent, ReactNode } from 'react';
import type { Poster, StaffPost } from '#shared/model/moderation';
import type { BoardRef } from '#shared/model/refs';
import { Spinner } from '../controls/icon';
import { formatMinute } from '../controls/wording';
import { MODERATION_WORDING } from '../moderation/moderations';
import { hrefOf, hrefOfPost, placeOf } from '../navigation/route';
import { goToPost } from '../post/highlight';
import { DoneMark } from './list-parts';
import type { ListAction } from './lists';
import { PosterId, PosterStanding } from './poster-id';
import { RowContent } from './row-content';
import { RowPicture } from './row-files';
import { actionsLeft, type Mark } from './row-marks';
import './post-row.css';

interface PostRowProps {
  board: BoardRef;
  item: StaffPost;
  /** The poster as last read, which may be later than `item`. */
  poster?: Poster;
  actions: ListAction[];
  mark?: Mark;
  isSelected: boolean;
  isCurrent: boolean;
  onToggle: (extend: boolean) => void;
  onFocus: () => void;
  onAct: (action: ListAction) => void;
  onPoster: (poster: string) => void;
}

export const rowElementId = (postId: string): string => `row-${postId}`;

/** Opens the post in its thread or, if it is not published, the thread that it answers. */
export function openPost(board: BoardRef, { post, thread, state }: StaffPost): void {
  if (thread || (state !== 'queued' && state !== 'rejected'))
    goToPost({ ...board, thread: thread?.id ?? post.id }, post.id);
}

export function PostRow(props: PostRowProps): ReactNode {
  const { board, item, poster, actions, mark, isSelected, isCurrent, onToggle, onFocus, onAct, onPoster } = props;
  const { post, thread, state } = item;
  const name = post.number === undefined ? `${thread ? 'reply' : 'thread'} without a number` : `No.${post.number}`;
  const picture = post.files.find(({ kind }) => kind !== 'link');
  const threadRef = { ...board, thread: thread?.id ?? post.id };

  function onRowClick({ target, currentTarget, shiftKey }: MouseEvent): void {
    // React bubbles a click in the file's dialog through its portal.
    const isOnRow = target instanceof Element && currentTarget.contains(target) && !target.closest('a, button, input');
    if (isOnRow && getSelection()?.isCollapsed !== false) onToggle(shiftKey);
  }

  function onLinkClick(event: MouseEvent): void {
    if (event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    openPost(board, item);
  }

  return (
    <li
      id={rowElementId(post.id)}
      className={['mod-row', isSelected && 'is-selected', mark && mark !== 'busy' && 'is-done']
        .filter(Boolean)
        .join(' ')}
      aria-label={name}
      aria-current={isCurrent || undefined}
      tabIndex={-1}
      onFocus={onFocus}
      onClick={onRowClick}
      // A click with Shift would otherwise select the text between the rows.
      onMouseDown={(event) => event.shiftKey && event.preventDefault()}
    >
      <input
        type="checkbox"
        aria-label={`Select ${name}`}
        checked={isSelected}
        disabled={mark !== undefined}
        onChange={({ nativeEvent }) => onToggle('shiftKey' in nativeEvent && nativeEvent.shiftKey === true)}
      />
      <div className="mod-post">
        {picture && <RowPicture file={picture} />}
        <div className="mod-body">
          <p className="mod-head">
            {post.number !== undefined && (
              <a className="mod-number" href={hrefOfPost(threadRef, post.id)} onClick={onLinkClick}>
                No.{post.number}
              </a>
            )}
            <bdi className="mod-name clipped">{post.name?.trim() || 'Anonymous'}</bdi>
            {poster && (
              <span className="mod-who">
                <PosterId id={poster.id} onChoose={onPoster} />
                <PosterStanding poster={poster} />
              </span>
            )}
            <time className="hint">{formatMinute(post.timestamp)}</time>
            {thread ? (
              <span className="mod-thread hint">
                in
                <a className="clipped" href={hrefOf(placeOf(threadRef))}>
                  <bdi>{thread.title || `No.${thread.number ?? '?'}`}</bdi>
                </a>
              </span>
            ) : (
              <span className="mod-opens">{state === 'queued' ? 'New thread' : 'Thread'}</span>
            )}
          </p>
          <RowContent item={item} />
        </div>
      </div>
      <div className="mod-actions">
        {mark === 'busy' && <Spinner />}
        {mark && mark !== 'busy' && (
          <DoneMark>{mark === 'left' ? 'No longer listed' : MODERATION_WORDING[mark].done}</DoneMark>
        )}
        {actionsLeft(actions, item, mark).map((each) => (
          <button key={each.action} type="button" className="mod-action" onClick={() => onAct(each)}>
            {each.label}
          </button>
        ))}
      </div>
    </li>
  );
}
