import { useState, type ReactNode } from 'react';
import { formatBoard, type Place } from '#shared/links/place';
import type { Board } from '#shared/model/board';
import { boardOf } from '#shared/model/refs';
import { call, useConnection } from '../connection/core';
import { Icon } from '../controls/icon';
import { toastFailure } from '../controls/toasts';
import { ModerateLink } from '../moderation/moderate-link';
import { hrefOf, placeOf, targetOf } from '../navigation/route';
import { copyLink } from '../sites/open-on-site';
import { Credit } from '../sites/outside';
import { BoardOptionsDialog } from './board-options-dialog';
import { SeedDialog } from './seed-dialog';
import { ShareDialog } from './share-dialog';
import { boardTitle, standingOf, type Standing } from './standing';
import './board-header.css';

const UNKNOWN: Standing = { tone: 'idle', label: 'Not updating' };

interface BoardHeaderProps {
  board: Board;
  place: Place;
  /** The button that saves what is shown. */
  save: ReactNode;
}

export function BoardHeader({ board, place, save }: BoardHeaderProps): ReactNode {
  const [dialog, setDialog] = useState<'share' | 'options' | 'seed'>();
  const lost = useConnection(({ state }) => state === 'lost');
  const { tone, label } = lost ? UNKNOWN : standingOf(board);
  const ref = boardOf(board);
  const tabs: [string, Place][] = [
    ['Index', placeOf(ref)],
    ['Catalog', { view: 'catalog', ...ref }],
    ['Archive', { view: 'archive', ...ref }],
  ];
  if (board.source?.archiveOf) tabs.push(['Search', { view: 'search', ...ref, field: 'text', words: '', page: 1 }]);
  const subscribe = (): void =>
    void call('subscriptions.set', { address: formatBoard(board), subscribed: !board.subscribed }).catch(toastFailure);
  const close = (): void => setDialog(undefined);
  return (
    <header className="board-header">
      <div className="board-name">
        <h1 className="clipped">{boardTitle(board)}</h1>
        {place.view !== 'search' && (
          <span className="board-standing" role="status">
            <span className={`dot dot-${tone}`} />
            {label}
          </span>
        )}
        {board.source && <Credit source={board.source} target={targetOf(place)} />}
      </div>
      {board.details?.description && <p className="board-description">{board.details.description}</p>}
      <Rules rules={board.details?.rules ?? []} />
      <div className="board-bar">
        <nav aria-label="Board views">
          {tabs.map(([name, tab]) => (
            <a key={name} href={hrefOf(tab)} aria-current={tab.view === place.view && 'page'}>
              {name}
            </a>
          ))}
        </nav>
        {board.role && <ModerateLink board={board} />}
        {place.view !== 'thread' && (board.source ? board.source.added : board.details) && (
          <button
            type="button"
            className={board.subscribed ? 'is-saved' : undefined}
            aria-pressed={board.subscribed === true}
            onClick={subscribe}
          >
            <Icon name="star" />
            {board.subscribed ? 'Subscribed' : 'Subscribe'}
          </button>
        )}
        {place.view !== 'thread' && !board.source && !board.hosting && (
          <button type="button" onClick={() => setDialog('seed')}>
            <Icon name={board.seeding ? 'check' : 'seed'} />
            {board.seeding ? 'Seeding' : 'Seed'}
          </button>
        )}
        {save}
        <button type="button" onClick={() => (board.source ? copyLink(targetOf(place)) : setDialog('share'))}>
          <Icon name="share" />
          {board.source ? 'Copy link' : 'Share'}
        </button>
        {board.hosting ? (
          <a href={hrefOf({ view: 'pane', address: board.board, tab: 'glance' })}>
            <Icon name="manage" />
            Manage
          </a>
        ) : (
          <button type="button" onClick={() => setDialog('options')}>
            <Icon name="options" />
            Options
          </button>
        )}
      </div>
      {dialog === 'share' && <ShareDialog place={place.view === 'thread' ? place : placeOf(ref)} onClose={close} />}
      {dialog === 'seed' && <SeedDialog board={board} onClose={close} />}
      {dialog === 'options' && <BoardOptionsDialog board={board} onClose={close} />}
    </header>
  );
}

function Rules({ rules }: { rules: string[] }): ReactNode {
  if (rules.length === 0) return null;
  return (
    <details className="board-rules">
      <summary>Rules</summary>
      <ol>
        {rules.map((rule, index) => (
          <li key={index}>{rule}</li>
        ))}
      </ol>
    </details>
  );
}
