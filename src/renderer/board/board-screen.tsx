import type { ReactNode } from 'react';
import type { Place } from '#shared/links/place';
import type { Board, BoardView } from '#shared/model/board';
import type { ListedThread } from '#shared/model/thread';
import { Notice } from '../controls/notice';
import { SearchScreen } from '../archive-sites/search-screen';
import { ArchiveView } from '../board-archive/archive-view';
import { IndexView } from '../board-index/index-view';
import { CatalogView } from '../catalog/catalog-view';
import { Composer } from '../composer/composer';
import { useWhyClosed } from '../composer/why-closed';
import { Placeholder } from '../controls/placeholder';
import { HiddenSwitch, isHiddenThread, useShowsHidden } from '../filters/hidden-threads';
import { Page } from '../frame/page';
import { targetOf } from '../navigation/route';
import { SaveBoardButton } from '../saving/save-board';
import { PostOutside } from '../sites/outside';
import { ThreadScreen } from '../thread/thread-screen';
import { useBoardLook, useClearingOfNewMarks } from '../watching/new-threads';
import { BoardHeader } from './board-header';
import { OpeningBoard } from './opening-board';
import { OfflineNotice, UnreadBoard } from './reach-messages';
import { boardTitle } from './standing';
import { useBoard } from './use-board';

export function BoardScreen({ place }: { place: Place }): ReactNode {
  const { view, error } = useBoard(place, place.view !== 'thread' && place.view !== 'search');
  const listed = place.view === 'index' || place.view === 'catalog' ? place : undefined;
  useBoardLook(listed);
  useClearingOfNewMarks(listed);
  if (!view) return <OpeningBoard error={error} />;
  const { board, threads } = view;
  if (place.view === 'thread') return <ThreadScreen key={place.thread} board={board} place={place} />;
  if (place.view === 'search') return <SearchScreen board={board} place={place} />;
  const isRead = board.readAt !== undefined;
  return (
    <>
      {isRead && <OfflineNotice board={board} />}
      {board.details?.leftOut && (
        <Notice icon="warning" tone="warning">
          {board.details.leftOut}
        </Notice>
      )}
      <Page title={boardTitle(board)}>
        <BoardHeader board={board} place={place} save={isRead && <SaveBoardButton board={board} />} />
        {isRead ? (
          threads && <FilteredListing place={place} view={{ board, threads }} />
        ) : (
          <UnreadBoard board={board} />
        )}
      </Page>
      {board.source && isRead && <PostOutside source={board.source} target={targetOf(place)} />}
      {board.details && !board.source && <NewThread board={board} place={place} />}
    </>
  );
}

function NewThread({ board, place }: { board: Board; place: Place }): ReactNode {
  const closed = useWhyClosed(board);
  return <Composer target={targetOf(place)} rules={board.details?.posting?.thread} closed={closed} />;
}

function FilteredListing({ place, view }: { place: Place; view: BoardView }): ReactNode {
  const [showsAll, setShowsAll] = useShowsHidden();
  const here = view.threads.filter(({ archived }) => archived === (place.view === 'archive'));
  // The catalog has the switch among its own tools.
  const wanted = place.view === 'catalog' ? here : here.filter((thread) => !isHiddenThread(thread));
  const hidden = here.length - wanted.length;
  return (
    <>
      {view.board.source?.archiveOf && (
        <p className="hidden-threads hint">
          Only the latest threads, and those that you have opened. Search finds the rest.
        </p>
      )}
      {hidden > 0 && (
        <p className="hidden-threads">
          <HiddenSwitch count={hidden} isOn={showsAll} onChange={setShowsAll} />
        </p>
      )}
      {(showsAll || hidden === 0 || wanted.length > 0) && (
        <Listing place={place} view={view} threads={showsAll ? here : wanted} />
      )}
    </>
  );
}

function Listing({ place, view, threads }: { place: Place; view: BoardView; threads: ListedThread[] }): ReactNode {
  const { board } = view;
  if (place.view === 'archive') return <ArchiveView board={board} threads={threads} stored={view.threads} />;
  if (threads.length === 0) {
    return (
      <Placeholder icon="threads" title="No threads yet">
        {board.details?.posting && <p>Start the first one below, or drop a picture anywhere on this page.</p>}
      </Placeholder>
    );
  }
  if (place.view === 'index') return <IndexView board={board} threads={threads} page={place.page} />;
  const search = place.view === 'catalog' ? place.search : undefined;
  return <CatalogView board={board} threads={threads} search={search} />;
}
