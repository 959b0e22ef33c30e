import type { ReactNode } from 'react';
import { useIsDirty } from '../controls/unsaved-edits';
import { hrefOf, PANE_TABS, type PaneTab } from '../navigation/route';

const NAMES: Record<PaneTab, string> = {
  glance: 'At a glance',
  lifecycle: 'Lifecycle',
  settings: 'Board settings',
  spam: 'Spam',
  staff: 'Staff',
  backup: 'Back up or delete',
};

/** The only tabs that apply to a board on an RPC node. */
const MANAGER_TABS: readonly PaneTab[] = ['glance', 'lifecycle'];

export function PaneTabs(props: { address: string; current: PaneTab; isHosted: boolean }): ReactNode {
  const { address, current, isHosted } = props;
  return (
    <nav className="pane-tabs" aria-label="Manage board">
      {(isHosted ? PANE_TABS : MANAGER_TABS).map((tab) => (
        <TabLink key={tab} address={address} tab={tab} isCurrent={tab === current} />
      ))}
    </nav>
  );
}

function TabLink({ address, tab, isCurrent }: { address: string; tab: PaneTab; isCurrent: boolean }): ReactNode {
  const isDirty = useIsDirty(`${address}/${tab}`);
  return (
    <a href={hrefOf({ view: 'pane', address, tab })} aria-current={isCurrent && 'page'}>
      {NAMES[tab]}
      {isDirty && <span className="dot dot-busy" role="img" aria-label="has unsaved changes" title="Unsaved changes" />}
    </a>
  );
}
