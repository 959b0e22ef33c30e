import type { ReactNode } from 'react';
import type { Board } from '#shared/model/board';
import type { ManagerView } from '#shared/model/manager';
import { FIVECHAN } from '#shared/model/refs';
import { useQuery } from '../connection/use-query';
import { Notice } from '../controls/notice';
import { OpeningBoard } from '../board/opening-board';
import { Placeholder } from '../controls/placeholder';
import { Page } from '../frame/page';
import { LifecycleForm } from '../lifecycle/lifecycle-form';
import { ModerateLink } from '../moderation/moderate-link';
import { hrefOf, placeOf, type PaneTab } from '../navigation/route';
import { Verdict } from '../network/verdict';
import { useNode } from '../node/node-state';
import { BackupTab } from './backup-tab';
import { OverviewTab } from './overview-tab';
import { paneStanding } from './pane-standing';
import { PaneTabs } from './pane-tabs';
import { RunButton } from './run-button';
import { SetAsideCard } from './set-aside-card';
import { SettingsTab } from './settings-tab';
import { SpamTab } from './spam-tab';
import { StaffTab } from './staff-tab';
import { useTitleOf } from './use-title-of';
import './my-boards.css';

export function BoardPane({ address, tab }: { address: string; tab: PaneTab }): ReactNode {
  const boards = useNode((state) => state.boards);
  const board = boards?.find((each) => each.board === address);
  const title = useTitleOf()(address);
  const {
    value: view,
    error,
    reload,
  } = useQuery(
    'manager.get',
    { board: address },
    (event) => event.type === 'boards' || (event.type === 'manager' && event.board === address),
  );
  if (!view || !boards) return <OpeningBoard error={error} />;
  if (!board?.hosting && !view.status && !view.overrides && !view.configProblem) return <NotYours />;

  const { tone, label } = paneStanding(board, view.status);
  const problem = board?.hosting?.problem?.message ?? error;
  return (
    <Page title={`Manage ${title}`}>
      <div className="sheet pane">
        <div className="pane-head">
          <h1 className="clipped">{title}</h1>
          <span className="board-standing" role="status">
            <span className={`dot dot-${tone}`} />
            {label}
          </span>
          <a className="button" href={hrefOf(placeOf({ site: FIVECHAN, board: address }))}>
            Open board
          </a>
          {board?.role && <ModerateLink board={board} className="button" />}
          {board?.hosting && <RunButton board={board} hosting={board.hosting} />}
        </div>
        <PaneTabs address={address} current={tab} isHosted={board?.hosting !== undefined} />
        {problem && (
          <Notice icon="warning" tone="error">
            {problem}
          </Notice>
        )}
        {view.configProblem && (
          <Notice icon="warning" tone="error">
            The lifecycle’s config is broken. Correct the file, and it is read again by itself. {view.configProblem}
          </Notice>
        )}
        {tab === 'glance' && Boolean(board?.hosting?.setAside) && board && <SetAsideCard board={board} />}
        {tab === 'glance' && board?.hosting && board.reachability && (
          <section className="card" aria-label="Can others reach it?">
            <h2>Can others reach it?</h2>
            <Verdict verdict={board.reachability} />
          </section>
        )}
        <Tab address={address} tab={tab} board={board} view={view} reload={reload} />
      </div>
    </Page>
  );
}

interface TabProps {
  address: string;
  tab: PaneTab;
  board?: Board;
  view: ManagerView;
  reload: () => Promise<void>;
}

function Tab({ address, tab, board, view, reload }: TabProps): ReactNode {
  if (tab === 'lifecycle') {
    if (view.configProblem) return null;
    return (
      <>
        {!view.overrides && <Notice icon="archive">These rules are not in force until you save them.</Notice>}
        <LifecycleForm
          board={address}
          saved={view.overrides}
          inherited={view.defaults}
          noArchive={view.glance?.noArchive}
          reload={reload}
        />
      </>
    );
  }
  if (tab === 'glance' || !board?.hosting)
    return <OverviewTab address={address} view={view} shownProblem={board?.hosting?.problem?.message} />;
  if (tab === 'settings') return <SettingsTab board={board} hosting={board.hosting} />;
  if (tab === 'spam') return <SpamTab board={board} hosting={board.hosting} />;
  if (tab === 'staff') return <StaffTab board={board} managerKey={view.glance?.moderator} />;
  return <BackupTab board={board} />;
}

function NotYours(): ReactNode {
  return (
    <Page title="Not your board">
      <Placeholder icon="lock" title="This board is not run from here">
        <p>It is neither hosted on this computer nor under its manager.</p>
        <a className="button" href={hrefOf({ view: 'my-boards' })}>
          Go to My boards
        </a>
      </Placeholder>
    </Page>
  );
}
