import type { MouseEvent, ReactNode } from 'react';
import { CommandButton } from '../commands/command-button';
import { useRouter } from '../navigation/router';
import { activeTab } from '../navigation/tabs';
import { useNode } from '../node/node-state';
import { AddressField } from './address-field';
import { FoldingTools } from './folding-tools';
import { PageToolsSlot } from './page-tools';
import { SidebarButton } from './sidebar-button';
import './toolbar.css';

/** Keeps a clicked toolbar button from taking the focus, so that Space and End still scroll the page. */
export function keepFocus(event: MouseEvent): void {
  if (event.target instanceof Element && event.target.closest('.toolbar button, .sidebar-news')) event.preventDefault();
}

export function Toolbar(): ReactNode {
  const { route, tabs, moves } = useRouter();
  const { at, entries } = activeTab(tabs);
  const workMode = useNode(({ settings }) => settings?.workMode ?? false);
  return (
    <header className="toolbar">
      <SidebarButton />
      <CommandButton command="back" icon="back" disabled={at === 0} />
      <CommandButton command="forward" icon="forward" disabled={at >= entries.length - 1} />
      {/* Each navigation resets the field, except the first, which only restores the tabs while the user may type. */}
      <AddressField key={Math.max(moves, 1)} route={route} />
      <FoldingTools>
        <PageToolsSlot />
        <CommandButton command="workMode" icon="work" label="Work mode" pressed={workMode} />
        <CommandButton command="palette" icon="palette" />
        <CommandButton command="newTab" icon="plus" />
      </FoldingTools>
    </header>
  );
}
