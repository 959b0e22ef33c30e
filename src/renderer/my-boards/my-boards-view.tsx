import type { ReactNode } from 'react';
import { useQuery } from '../connection/use-query';
import { Notice } from '../controls/notice';
import { Page } from '../frame/page';
import { LifecycleForm } from '../lifecycle/lifecycle-form';
import { BoardList } from './board-list';
import { OwnAddress } from './own-address';
import { RestoreBoard } from './restore-board';
import './my-boards.css';

export function MyBoardsView(): ReactNode {
  const { value, error: problem, reload } = useQuery('manager.defaults', {}, ({ type }) => type === 'manager');
  return (
    <Page title="My boards">
      <div className="sheet pane">
        <h1>My boards</h1>
        <BoardList />
        <div className="glance">
          <RestoreBoard />
          <OwnAddress />
        </div>
        <header>
          <h2>Defaults for all boards</h2>
          <p>A board under the manager inherits whatever its own Lifecycle tab does not set.</p>
        </header>
        {problem && (
          <Notice icon="warning" tone="error">
            The defaults cannot be read. {problem}
          </Notice>
        )}
        {!problem && !value && <Notice icon="busy">Reading the defaults…</Notice>}
        {!problem && value && <LifecycleForm saved={value} inherited={{}} reload={reload} />}
      </div>
    </Page>
  );
}
