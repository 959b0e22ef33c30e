import type { ReactNode } from 'react';
import type { Place } from '#shared/links/place';
import type { BoardView } from '#shared/model/board';
import { ArchiveView } from '../archive/archive-view';
import { IndexView } from '../board-index/index-view';
import { CatalogView } from '../catalog/catalog-view';
import { Composer } from '../composer/composer';
import { Placeholder } from '../controls/placeholder';
import { Page } from '../frame/page';
import { targetOf } from '../navigation/route';
import { SaveBoardButton } from '../saving/save-board';
import { ThreadScreen } from '../thread/thread-screen';
import { BoardHeader } from './board-header';
import { OfflineNotice, UnreadBoard } from './reach-messages';
import { boardTitle } from './standing';
import { useBoard } from './use-board';

export function BoardScreen({ place }: { place: Place }): ReactNode {
  const { view, error } = useBoard(place, place.view !== 'thread');
  if (!view) {
    return (
      <Page>
        <Placeholder icon={error ? 'warning' : 'busy'} title={error ? 'The board cannot be opened' : 'Opening…'}>
          {error && <p>{error}</p>}
        </Placeholder>
      </Page>
    );
  }
  const { board, threads } = view;
  if (place.view === 'thread') return <ThreadScreen key={place.thread} board={board} place={place} />;
  const isRead = board.readAt !== undefined;
  const rules = board.details?.posting?.thread;
  return (
    <>
      {isRead && <OfflineNotice board={board} />}
      <Page title={boardTitle(board)}>
        <BoardHeader board={board} place={place} save={isRead && <SaveBoardButton board={board} />} />
        {isRead ? threads && <Listing place={place} view={{ board, threads }} /> : <UnreadBoard board={board} />}
      </Page>
      {board.details && (
        <Composer target={targetOf(place)} rules={rules} closed={rules ? undefined : 'This board can only be read.'} />
      )}
    </>
  );
}

function Listing({ place, view: { board, threads } }: { place: Place; view: BoardView }): ReactNode {
  if (place.view === 'archive') return <ArchiveView board={board} threads={threads.filter((each) => each.archived)} />;
  const active = threads.filter((thread) => !thread.archived);
  if (active.length === 0) {
    return (
      <Placeholder icon="threads" title="No threads yet">
        {board.details?.posting && <p>Start the first one below, or drop a picture anywhere on this page.</p>}
      </Placeholder>
    );
  }
  if (place.view === 'index') return <IndexView board={board} threads={active} page={place.page} />;
  const search = place.view === 'catalog' ? place.search : undefined;
  return <CatalogView key={search} board={board} threads={active} search={search} />;
}
