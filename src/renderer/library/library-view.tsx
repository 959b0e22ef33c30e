import { useEffect, useState, type ReactNode } from 'react';
import { counted } from '#shared/model/counted';
import { formatBytes } from '#shared/model/limits';
import { sameBoard, targetKey } from '#shared/model/refs';
import type { LibrarySummary, SavedBoard } from '#shared/model/saved';
import { ErrorText, Notice } from '../controls/notice';
import { Placeholder } from '../controls/placeholder';
import { Page } from '../frame/page';
import { hrefOf } from '../navigation/route';
import { countSchema, useViewState } from '../navigation/view-state';
import { MEDIA_WORDING } from '../saving/media-choice';
import { SaveBoardDialog } from '../saving/save-board';
import { useLibrary } from '../saving/use-library';
import { boardName } from './board-name';
import { CheckDialog } from './check-dialog';
import { FilterBar } from './filter-bar';
import { useFilters } from './filters';
import { ImportDialog } from './import-dialog';
import { SavedRows } from './saved-rows';
import { SearchResults } from './search-results';
import './library.css';

const THREADS_PER_PAGE = 50;

export function LibraryView(): ReactNode {
  const { value: summary, error } = useLibrary('archive.summary', {});
  const [dialog, setDialog] = useState<'import' | 'check'>();
  const [{ words, board: chosen }, setFilters] = useFilters();
  const isSearching = words.trim() !== '';
  const boards = summary?.boards;
  const close = (): void => setDialog(undefined);

  useEffect(() => {
    if (chosen && boards && !boards.some((each) => sameBoard(each, chosen))) setFilters({ board: undefined });
  });

  return (
    <Page title="Saved">
      <div className="sheet library">
        <header>
          <div>
            <h1>Saved</h1>
            {summary && <DiskUse summary={summary} />}
          </div>
          <button type="button" className="button" onClick={() => setDialog('import')}>
            Import…
          </button>
          <button
            type="button"
            className="button"
            title="Find missing or damaged files, and repair them"
            onClick={() => setDialog('check')}
          >
            Check
          </button>
        </header>
        <ErrorText>{error}</ErrorText>
        {boards?.length === 0 && (
          <Placeholder icon="save" title="Nothing is saved yet">
            <p>
              Boards purge old threads. Press “Save thread” on one, or “Save board” on a whole board, and it stays here
              to read and search with no network.
            </p>
          </Placeholder>
        )}
        {boards && boards.length > 0 && (
          <>
            <FilterBar boards={boards} />
            {!isSearching && <Boards boards={boards} />}
            {isSearching ? <SearchResults boards={boards} /> : <Threads boards={boards} />}
          </>
        )}
      </div>
      {dialog === 'import' && <ImportDialog onClose={close} />}
      {dialog === 'check' && <CheckDialog onClose={close} />}
    </Page>
  );
}

function DiskUse({ summary: { boards, savedBytes, cacheBytes, downloads } }: { summary: LibrarySummary }): ReactNode {
  const threads = boards.reduce((sum, board) => sum + board.threads, 0);
  return (
    <p>
      {counted(threads, 'thread')} in {formatBytes(savedBytes)} · <a href={hrefOf({ view: 'settings' })}>cache</a>{' '}
      {formatBytes(cacheBytes)}
      {downloads > 0 && ` · fetching ${counted(downloads, 'file')}…`}
    </p>
  );
}

function Threads({ boards }: { boards: SavedBoard[] }): ReactNode {
  const [{ board, state, sort }] = useFilters();
  const [limit, setLimit] = useViewState('rows', countSchema, THREADS_PER_PAGE);
  const { value, error } = useLibrary('archive.list', { board, state, sort, limit });
  if (!value) return <ErrorText>{error}</ErrorText>;
  if (value.total === 0) return <Placeholder icon="search" title="No saved thread matches" />;
  return (
    <>
      <SavedRows threads={value.threads} boards={boards} />
      {value.total > limit && (
        <div className="library-more">
          <button type="button" className="button" onClick={() => setLimit(limit * 2)}>
            Show more of {counted(value.total, 'thread')}
          </button>
        </div>
      )}
    </>
  );
}

/** Lists the board that the filter names, or else every board that is saved whole. */
function Boards({ boards }: { boards: SavedBoard[] }): ReactNode {
  const [{ board: chosen }] = useFilters();
  const [opened, setOpened] = useState<SavedBoard>();
  const shown = boards.filter((board) => (chosen ? sameBoard(board, chosen) : board.media));
  return (
    <>
      {shown.map((board) => (
        <Notice
          key={targetKey(board)}
          icon="save"
          actions={
            <button type="button" className="button" onClick={() => setOpened(board)}>
              Board options
            </button>
          }
        >
          <bdi className="clipped library-board">{boardName(boards, board)}</bdi>:{' '}
          {board.media
            ? `every thread is saved, ${MEDIA_WORDING[board.media].toLowerCase()}.`
            : `${counted(board.threads, 'thread')} saved.`}
        </Notice>
      ))}
      {opened && (
        <SaveBoardDialog
          saved={boards.find((board) => sameBoard(board, opened)) ?? opened}
          onClose={() => setOpened(undefined)}
        />
      )}
    </>
  );
}
