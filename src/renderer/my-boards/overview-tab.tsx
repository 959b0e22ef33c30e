import type { ReactNode } from 'react';
import { resolveLifecycle } from '#shared/model/lifecycle';
import type { ManagerView } from '#shared/model/manager';
import { Notice } from '../controls/notice';
import { hrefOf } from '../navigation/route';
import { Countdowns } from './countdowns';
import { Journal } from './journal';
import { Slots } from './slots';

interface GlanceProps {
  address: string;
  view: ManagerView;
  /** What the pane says already is not said again. */
  shownProblem: string | undefined;
}

export function GlanceTab({ address, view, shownProblem }: GlanceProps): ReactNode {
  const { defaults, overrides, configProblem, status, glance, journal } = view;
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
      {glance && (
        <div className="glance">
          <Slots address={address} glance={glance} lifecycle={lifecycle} />
          <Countdowns address={address} glance={glance} lifecycle={lifecycle} />
        </div>
      )}
      <Journal entries={journal} />
    </>
  );
}
