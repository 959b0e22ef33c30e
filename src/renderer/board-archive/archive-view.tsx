import type { ReactNode } from 'react';
import type { BoardRef } from '#shared/model/refs';
import type { Thread } from '#shared/model/thread';
import { Placeholder } from '../controls/placeholder';
import { formatTime } from '../controls/wording';
import { hrefOf, placeOf } from '../navigation/route';
import { StaffNote } from '../post/staff-note';
import { threadTitle } from '#shared/markup/thread-title';
import './archive.css';

export function ArchiveView({ board, threads }: { board: BoardRef; threads: Thread[] }): ReactNode {
  if (threads.length === 0) {
    return (
      <Placeholder icon="archive" title="The archive is empty">
        <p>Threads that the board has archived are listed here. They can be read, but take no more replies.</p>
      </Placeholder>
    );
  }
  return (
    <div className="archive">
      <table aria-label="Archived threads">
        <thead>
          <tr>
            <th>No.</th>
            <th>Thread</th>
            <th>Replies</th>
            <th>Last post</th>
          </tr>
        </thead>
        <tbody>
          {threads.map(({ op, replyCount, bumpedAt }) => (
            <tr key={op.id}>
              <td>{op.number}</td>
              <td className="archive-thread">
                <a className="clipped" href={hrefOf(placeOf({ ...board, thread: op.id }))}>
                  {threadTitle(op)}
                </a>
                <StaffNote post={op} abridged />
              </td>
              <td>{replyCount}</td>
              <td>{formatTime(bumpedAt)}</td>
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
