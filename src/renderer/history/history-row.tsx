import type { ReactNode } from 'react';
import type { Target } from '#shared/model/refs';
import { useBoardName } from '../board/use-board-name';
import { formatMinute } from '../controls/wording';
import { ThreadNews } from '../watching/thread-news';
import { hrefOfPost } from '../navigation/route';

interface HistoryRowProps {
  target: Target;
  title: string;
  text?: string;
  /** Unix seconds. */
  time?: number;
  /** The post at which the thread opens. */
  postId?: string;
  /** Called on a click, instead of going to the target. */
  onOpen?: () => void;
  /** Shown beside the link. */
  children?: ReactNode;
}

export function HistoryRow({ target, title, text, time, postId, onOpen, children }: HistoryRowProps): ReactNode {
  const nameOf = useBoardName();
  const words = (
    <span className="saved-words">
      <bdi className="clipped library-title">{title}</bdi>
      {text && <bdi className="clipped">{text}</bdi>}
      <span className="hint">
        {target.board && <bdi className="clipped library-board">{nameOf(target)}</bdi>}
        {time !== undefined && ` · ${formatMinute(time)}`}
      </span>
    </span>
  );
  // An imported account may not say which board a post was on.
  if (!target.board) return <li className="history-unlinked">{words}</li>;
  return (
    <li className="saved-row">
      <a
        href={hrefOfPost(target, postId)}
        onClick={(event) => {
          if (!onOpen || event.ctrlKey || event.metaKey) return;
          event.preventDefault();
          onOpen();
        }}
      >
        {words}
        {target.thread && <ThreadNews threadRef={{ ...target, thread: target.thread }} />}
      </a>
      {children}
    </li>
  );
}
