import type { ReactNode } from 'react';
import type { Board } from '#shared/model/board';
import type { StaffSummary } from '#shared/model/moderation';
import { boardOf } from '#shared/model/refs';
import { boardTitle, standingOf } from '../board/standing';
import { Icon } from '../controls/icon';
import { hrefOf, MODERATION_TABS, placeOf, type ModerationTab } from '../navigation/route';
import { navigate } from '../navigation/router';
import { KeysButton } from './keys-dialog';
import { PUBLISHED_TABS, TAB_NAMES } from './lists';
import { useViewKeys } from './use-view-keys';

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
  useViewKeys(
    Object.fromEntries(tabs.map((tab, index) => [index + 1, () => navigate({ view: 'moderation', address, tab })])),
  );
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
        <KeysButton />
        <a href={hrefOf(placeOf(boardOf(board)))}>
          <Icon name="threads" />
          Open board
        </a>
        {board.hosting && (
          <a href={hrefOf({ view: 'pane', address, tab: 'spam' })}>
            <Icon name="settings" />
            Spam
          </a>
        )}
      </div>
    </header>
  );
}
