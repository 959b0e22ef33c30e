import type { ReactNode } from 'react';
import { excerpt } from '#shared/markup/excerpt';
import { boardOf, type BoardRef } from '#shared/model/refs';
import type { Thread } from '#shared/model/thread';
import { Icon } from '../controls/icon';
import { counted } from '#shared/model/counted';
import { tokensOf } from '#shared/markup/post-tokens';
import { Preview } from '../media/preview';
import { hrefOf, placeOf } from '../navigation/route';
import { ThreadMarks } from '../post/thread-marks';
import { SaveThreadButton } from '../saving/save-thread-button';

interface CatalogCardProps {
  board: BoardRef;
  thread: Thread;
  /** Its board's name, among the threads of several. */
  from?: string;
}

export function CatalogCard({ board, thread, from }: CatalogCardProps): ReactNode {
  const { op, replyCount, fileCount } = thread;
  const [file] = op.files;
  const threadRef = { ...boardOf(board), thread: op.id };
  return (
    <li>
      <a className="catalog-card" href={hrefOf(placeOf(threadRef))}>
        <span className="catalog-picture">
          {file ? (
            <Preview file={file} />
          ) : (
            <span className="tile">
              <Icon name="threads" />
            </span>
          )}
        </span>
        {op.subject && <strong className="catalog-subject">{op.subject}</strong>}
        <span className="catalog-text">{op.hidden && !op.text ? 'Hidden by you.' : excerpt(tokensOf(op), 300)}</span>
        <span className="catalog-counts">
          {from && <bdi className="clipped catalog-from">{from}</bdi>}
          <ThreadMarks thread={thread} />
          {counted(replyCount, 'reply', 'replies')}
          {fileCount > 0 && ` · ${counted(fileCount, 'file')}`}
          {op.own && ' · (You)'}
        </span>
      </a>
      <SaveThreadButton threadRef={threadRef} saved={thread.saved} compact />
    </li>
  );
}
