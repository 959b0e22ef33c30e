import type { ReactNode } from 'react';
import { threadTitle } from '#shared/markup/thread-title';
import type { Board } from '#shared/model/board';
import { counted } from '#shared/model/counted';
import { boardOf } from '#shared/model/refs';
import type { Thread } from '#shared/model/thread';
import { ErrorText } from '../controls/notice';
import { Placeholder } from '../controls/placeholder';
import { formatTime } from '../controls/wording';
import { UnhideButton } from '../filters/hidden-threads';
import { hrefOf, placeOf } from '../navigation/route';
import { countSchema, useViewState } from '../navigation/view-state';
import { StaffNote } from '../post/staff-note';
import { useReadInTurn, useSiteArchive } from './use-site-archive';
import './archive.css';

/** A site's archive is only numbers, so each of its rows costs a request. */
const ROWS_AT_ONCE = 20;

interface ArchiveViewProps {
  board: Board;
  /** The archived threads to list. */
  threads: Thread[];
  /** Every stored thread of the board, with those that a filter hides. */
  stored: readonly Thread[];
}

export function ArchiveView({ board, threads, stored }: ArchiveViewProps): ReactNode {
  const { ids, error } = useSiteArchive(board);
  const [rows, setRows] = useViewState('rows', countSchema, ROWS_AT_ONCE);
  const byId = new Map(threads.map((thread) => [thread.op.id, thread]));
  const known = new Set(stored.flatMap(({ op, archived }) => (archived ? op.id : [])));
  const unread = (ids ?? []).slice(0, rows).filter((id) => !known.has(id));
  const failures = useReadInTurn(board, unread);
  const listed = [...byId.keys(), ...unread];
  if (board.source) listed.sort((a, b) => Number(b) - Number(a));
  const rest = (ids ?? []).slice(rows).filter((id) => !known.has(id)).length;

  if (listed.length === 0 && rest === 0) {
    if (!ids) return <Placeholder icon="busy" title="Reading the archive…" />;
    return (
      <Placeholder
        icon={error ? 'warning' : 'archive'}
        title={error ? 'The archive cannot be read' : 'The archive is empty'}
      >
        <p>
          {error ?? 'Threads that the board has archived are listed here. They can be read, but take no more replies.'}
        </p>
      </Placeholder>
    );
  }
  return (
    <div className="archive">
      <ErrorText>{error}</ErrorText>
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
          {listed.map((id) => {
            const thread = byId.get(id);
            return (
              <tr key={id}>
                <td>{thread ? thread.op.number : id}</td>
                <td className="archive-thread">
                  <a
                    className={thread ? 'clipped' : 'clipped archive-unread'}
                    href={hrefOf(placeOf({ ...boardOf(board), thread: id }))}
                  >
                    {thread ? threadTitle(thread.op) : failures.get(id) || 'Not read yet'}
                  </a>
                  {thread && <UnhideButton board={board} op={thread.op} />}
                  {thread && <StaffNote post={thread.op} abridged />}
                </td>
                <td>{thread?.replyCount}</td>
                <td>{thread && formatTime(thread.bumpedAt)}</td>
              </tr>
            );
          })}
        </tbody>
      </table>
      {rest > 0 && (
        <p className="archive-more">
          <button type="button" className="button" onClick={() => setRows(rows + ROWS_AT_ONCE)}>
            Show more
          </button>{' '}
          <span className="hint">The site lists {counted(rest, 'older thread')}.</span>
        </p>
      )}
    </div>
  );
}
