import type { ReactNode } from 'react';
import type { Board } from '#shared/model/board';
import { sameBoard, targetKey } from '#shared/model/refs';
import { boardTitle, standingOf } from '../board/standing';
import { Icon, type IconName } from '../controls/icon';
import { hrefOf, isPlace, PAGE_NAMES, placeOf, type PageView, type Route } from '../navigation/route';
import { useNode } from '../node/node-state';
import { WatchList } from '../watching/watch-list';
import { Logo } from './logo';
import './sidebar.css';

export function Sidebar({ route }: { route: Route }): ReactNode {
  const boards = useNode((state) => state.boards);
  return (
    <nav className="sidebar" aria-label="Sidebar">
      <a className="sidebar-home" href={hrefOf({ view: 'welcome' })}>
        <Logo size={24} />
        Fiveleaf
      </a>
      <div className="sidebar-lists">
        <BoardList
          heading="My boards"
          empty="Boards you host"
          boards={boards?.filter((board) => board.hosting)}
          route={route}
        />
        <BoardList
          heading="Boards"
          empty="Boards you visit"
          boards={boards
            ?.filter((board) => !board.hosting)
            .toSorted((a, b) => Number(b.subscribed) - Number(a.subscribed))}
          route={route}
        />
        <WatchList route={route} />
      </div>
      <div className="sidebar-pages">
        <PageLink view="subs" icon="star" route={route} />
        <PageLink view="saved" icon="save" route={route} />
        <PageLink view="history" icon="clock" route={route} />
        <PageLink view="my-boards" icon="host" route={route} />
        <PageLink view="new-board" icon="newBoard" route={route} />
        <PageLink view="filters" icon="filter" route={route} />
        <PageLink view="markup" icon="help" route={route} />
        <PageLink view="network" icon="network" route={route} />
        <PageLink view="settings" icon="settings" route={route} />
      </div>
    </nav>
  );
}

interface BoardListProps {
  heading: string;
  empty: string;
  boards?: Board[];
  route: Route;
}

function BoardList({ heading, empty, boards, route }: BoardListProps): ReactNode {
  return (
    <section aria-label={heading}>
      <h2>{heading}</h2>
      {boards?.length === 0 && <p className="sidebar-empty">{empty} appear here.</p>}
      {boards?.map((board) => {
        const { tone, label } = standingOf(board);
        return (
          <a
            key={targetKey(board)}
            className="sidebar-link"
            href={hrefOf(placeOf(board))}
            title={[boardTitle(board), board.source?.name, label].filter(Boolean).join('\n')}
            aria-current={
              isPlace(route)
                ? sameBoard(route, board)
                : (route.view === 'pane' || route.view === 'moderation') && route.address === board.board
            }
          >
            <span className={`dot dot-${tone}`} />
            <span className="sidebar-board">
              <bdi>{board.source && !board.details ? `/${board.board}/` : boardTitle(board)}</bdi>
              {board.source && <span className="sidebar-site">{board.source.name}</span>}
            </span>
            {board.subscribed && <Icon name="star" />}
          </a>
        );
      })}
    </section>
  );
}

function PageLink({ view, icon, route }: { view: PageView; icon: IconName; route: Route }): ReactNode {
  const shown = route.view === 'my-posts' || route.view === 'drafts' ? 'history' : route.view;
  return (
    <a className="sidebar-link" href={hrefOf({ view })} aria-current={shown === view}>
      <Icon name={icon} />
      {PAGE_NAMES[view]}
    </a>
  );
}
