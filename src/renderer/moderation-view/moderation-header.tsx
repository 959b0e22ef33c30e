import type { ReactNode } from 'react';
import type { Board } from '#shared/model/board';
import type { StaffSummary } from '#shared/model/moderation';
import { boardOf } from '#shared/model/refs';
import { boardTitle, standingOf } from '../board/standing';
import { useKeyHints } from '../commands/keys';
import { runCommand, useCommand } from '../commands/registry';
import { Icon } from '../controls/icon';
import { hrefOf, MODERATION_TABS, placeOf, type ModerationTab } from '../navigation/route';
import { navigate } from '../navigation/router';
import { PUBLISHED_TABS, TAB_NAMES } from './lists';

interface HeaderProps {
  board: Board;
  tab?: ModerationTab;
  summary?: StaffSummary;
}

export function ModerationHeader({ board, tab: current, summary }: HeaderProps): ReactNode {
  const address = board.board;
  const { tone, label } = standingOf(board);
  const tabs = board.details?.hostCalls ? MODERATION_TABS : PUBLISHED_TABS;
  const counts: Partial<Record<ModerationTab, number>> = { queue: summary?.queued, reported: summary?.reported };
  const showTab = (index: number): [run: () => void, isOffered: boolean] => [
    () => navigate({ view: 'moderation', address, tab: tabs[index] }),
    index < tabs.length,
  ];
  useCommand('modList1', ...showTab(0));
  useCommand('modList2', ...showTab(1));
  useCommand('modList3', ...showTab(2));
  useCommand('modList4', ...showTab(3));
  useCommand('modList5', ...showTab(4));
  useCommand('modList6', ...showTab(5));
  const keysHints = useKeyHints('shortcuts');
  return (
    <header className="board-header">
      <div className="board-name">
        <h1 className="clipped">{boardTitle(board)}</h1>
        <span className="board-standing mod-title">
          <Icon name="shield" />
          Moderation
        </span>
        <span className="board-standing" role="status">
          <span className={`dot dot-${tone}`} />
          {label}
        </span>
      </div>
      {!board.details?.hostCalls && (
        <p className="hint">
          This board’s host is not Fiveleaf, so staff see only what it publishes: there are no poster ids, reports, ban
          list or log.
        </p>
      )}
      <div className="board-bar mod-bar">
        <nav aria-label="Moderation">
          {tabs.map((tab) => (
            <a key={tab} href={hrefOf({ view: 'moderation', address, tab })} aria-current={tab === current && 'page'}>
              {TAB_NAMES[tab]} {Boolean(counts[tab]) && <span className="badge">{counts[tab]}</span>}
            </a>
          ))}
        </nav>
        <button type="button" {...keysHints} onClick={() => runCommand('shortcuts')}>
          <Icon name="keys" />
          Keys
        </button>
        <a href={hrefOf(placeOf(boardOf(board)))}>
          <Icon name="threads" />
          Open board
        </a>
        {board.hosting && (
          <a href={hrefOf({ view: 'pane', address, tab: 'spam' })}>
            <Icon name="manage" />
            Spam
          </a>
        )}
      </div>
    </header>
  );
}
