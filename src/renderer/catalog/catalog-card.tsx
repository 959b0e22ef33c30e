import type { ReactNode } from 'react';
import { excerpt } from '#shared/markup/excerpt';
import type { BoardRef } from '#shared/model/refs';
import type { Thread } from '#shared/model/thread';
import { Icon } from '../controls/icon';
import { counted } from '../controls/wording';
import { tokensOf } from '../markup/post-tokens';
import { Preview } from '../media/preview';
import { hrefOf, placeOf } from '../navigation/route';
import { ThreadMarks } from '../post/thread-marks';

export function CatalogCard({ board, thread }: { board: BoardRef; thread: Thread }): ReactNode {
  const { op, replyCount, fileCount } = thread;
  const [file] = op.files;
  return (
    <li>
      <a className="catalog-card" href={hrefOf(placeOf({ ...board, thread: op.id }))}>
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
        <span className="catalog-text">{excerpt(tokensOf(op), 300)}</span>
        <span className="catalog-counts">
          <ThreadMarks thread={thread} />
          {counted(replyCount, 'reply', 'replies')}
          {fileCount > 0 && ` · ${counted(fileCount, 'file')}`}
          {op.own && ' · (You)'}
        </span>
      </a>
    </li>
  );
}
