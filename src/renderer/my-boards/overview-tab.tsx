import type { ReactNode } from 'react';
import { resolveLifecycle } from '#shared/model/lifecycle';
import type { ManagerView } from '#shared/model/manager';
import { Notice } from '../controls/notice';
import { hrefOf } from '../navigation/route';
import { Countdowns } from './countdowns';
import { Journal } from './journal';
import { Slots } from './slots';

interface OverviewProps {
  address: string;
  view: ManagerView;
  /** The problem that the pane already shows, so that this tab does not repeat it. */
  shownProblem: string | undefined;
}

export function OverviewTab({ address, view, shownProblem }: OverviewProps): ReactNode {
  const { defaults, overrides, configProblem, status, glance: overview, journal } = view;
  const lifecycle = resolveLifecycle(defaults, overrides ?? {});
  return (
    <>
      {!overrides && !configProblem && (
        <Notice
          icon="archive"
          actions={
            <a className="button" href={hrefOf({ view: 'pane', address, tab: 'lifecycle' })}>
              Set up the lifecycle
            </a>
          }
        >
          This board is not under the manager, so no thread is archived or purged by itself.
        </Notice>
      )}
      {status?.state === 'starting' && <Notice icon="busy">The manager is reading the board…</Notice>}
      {status?.state === 'failed' && !configProblem && status.problem !== shownProblem && (
        <Notice icon="warning" tone="warning">
          The lifecycle rules are not being applied, and are tried again by themselves. {status.problem}
        </Notice>
      )}
      {overview && (
        <div className="glance">
          <Slots address={address} overview={overview} lifecycle={lifecycle} />
          <Countdowns address={address} overview={overview} lifecycle={lifecycle} />
        </div>
      )}
      <Journal entries={journal} />
    </>
  );
}
