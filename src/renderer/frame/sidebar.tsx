import type { ReactNode } from 'react';
import type { Board } from '#shared/model/board';
import { sameBoard, targetKey } from '#shared/model/refs';
import { boardTitle, standingOf } from '../board/standing';
import { Icon, type IconName } from '../controls/icon';
import { hrefOf, isPlace, placeOf, type Route } from '../navigation/route';
import { useNode } from '../node/node-state';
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
      </div>
      <PageLink view="subs" icon="star" label="Subscriptions" route={route} />
      <PageLink view="saved" icon="save" label="Saved" route={route} />
      <PageLink view="my-boards" icon="threads" label="My boards" route={route} />
      <PageLink view="new-board" icon="plus" label="New board" route={route} />
      <PageLink view="markup" icon="help" label="Markup" route={route} />
      <PageLink view="network" icon="network" label="Network" route={route} />
      <PageLink view="settings" icon="settings" label="Settings" route={route} />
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
            title={`${boardTitle(board)}\n${label}`}
            aria-current={
              isPlace(route) ? sameBoard(route, board) : route.view === 'pane' && route.address === board.board
            }
          >
            <span className={`dot dot-${tone}`} />
            <bdi className="clipped">{boardTitle(board)}</bdi>
            {board.subscribed && <Icon name="star" />}
          </a>
        );
      })}
    </section>
  );
}

interface PageLinkProps {
  view: 'subs' | 'network' | 'saved' | 'my-boards' | 'new-board' | 'markup' | 'settings';
  icon: IconName;
  label: string;
  route: Route;
}

function PageLink({ view, icon, label, route }: PageLinkProps): ReactNode {
  return (
    <a className="sidebar-link" href={hrefOf({ view })} aria-current={route.view === view}>
      <Icon name={icon} />
      {label}
    </a>
  );
}
