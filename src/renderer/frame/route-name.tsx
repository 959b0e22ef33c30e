import { useLayoutEffect, type ReactNode } from 'react';
import { create } from 'zustand';
import { plainBoardName } from '#shared/links/fivechan-ids';
import { threadTitle } from '#shared/markup/thread-title';
import type { Post } from '#shared/model/post';
import { FIVECHAN, sameBoard, type BoardRef } from '#shared/model/refs';
import { boardTitle } from '../board/standing';
import { isPlace, VIEW_NAMES, type Route } from '../navigation/route';
import { useNode } from '../node/node-state';

const useOpener = create<{ op?: Post }>(() => ({}));

/** Gives the address field the number and subject of the thread that is shown. */
export function useNameInAddress(op: Post | undefined): void {
  useLayoutEffect(() => {
    useOpener.setState({ op });
    return () => useOpener.setState({ op: undefined });
  }, [op]);
}

/** The words are drawn by CSS, since they only dress the field: selecting, finding and screen readers get its value. */
function Part({ kind, text }: { kind: 'board' | 'number' | 'page'; text: string }): ReactNode {
  return <bdi className={`clipped address-${kind}`} data-text={text} />;
}

function BoardName({ boardRef }: { boardRef: BoardRef }): ReactNode {
  const board = useNode(({ boards }) => boards?.find((each) => sameBoard(each, boardRef)));
  return <Part kind="board" text={board ? boardTitle(board) : plainBoardName(boardRef)} />;
}

function ThreadName(): ReactNode {
  const op = useOpener((state) => state.op);
  return (
    <>
      {op?.number !== undefined && <Part kind="number" text={`No.${op.number}`} />}
      <Part kind="page" text={op ? threadTitle(op) : VIEW_NAMES.thread} />
    </>
  );
}

/** What the address field shows while it has no focus. */
export function RouteName({ route }: { route: Route }): ReactNode {
  if (route.view === 'pane' || route.view === 'moderation')
    return (
      <>
        <BoardName boardRef={{ site: FIVECHAN, board: route.address }} />
        <Part kind="page" text={VIEW_NAMES[route.view]} />
      </>
    );
  if (!isPlace(route)) return <Part kind="page" text={VIEW_NAMES[route.view]} />;
  return (
    <>
      <BoardName boardRef={route} />
      {route.view === 'thread' && <ThreadName />}
      {route.view === 'index' && route.page > 1 && <Part kind="page" text={`Page ${route.page}`} />}
      {route.view !== 'thread' && route.view !== 'index' && <Part kind="page" text={VIEW_NAMES[route.view]} />}
    </>
  );
}
