import type { MouseEvent, ReactNode } from 'react';
import { AppCommands } from '../commands/app-commands';
import { CommandButton } from '../commands/command-button';
import { Toasts } from '../controls/toasts';
import { ConnectionNotices } from '../handover/connection-notices';
import { HoverPicture } from '../media/hover-picture';
import { useRouter } from '../navigation/router';
import { activeTab } from '../navigation/tabs';
import { useNode } from '../node/node-state';
import { AddressField } from './address-field';
import { PageToolsSlot } from './page-tools';
import { Sidebar } from './sidebar';
import { StatusLine } from './status-line';
import { TabStrip } from './tab-strip';
import './frame.css';

/** Keeps a clicked toolbar button from taking the focus, so that Space and End still scroll the page. */
function keepFocus(event: MouseEvent): void {
  if (event.target instanceof Element && event.target.closest('.toolbar button')) event.preventDefault();
}

export function Frame({ children }: { children: ReactNode }): ReactNode {
  const { route, tabs, moves } = useRouter();
  const { at, entries } = activeTab(tabs);
  const workMode = useNode(({ settings }) => settings?.workMode ?? false);
  return (
    <div className="frame" role="presentation" onMouseDown={keepFocus}>
      <Sidebar route={route} />
      <TabStrip />
      <header className="toolbar">
        <CommandButton command="back" icon="back" disabled={at === 0} />
        <CommandButton command="forward" icon="forward" disabled={at >= entries.length - 1} />
        {/* Each navigation resets the field, except the first, which only restores the tabs while the user may type. */}
        <AddressField key={Math.max(moves, 1)} route={route} />
        <PageToolsSlot />
        <CommandButton command="workMode" icon="work" label="Work mode" pressed={workMode} />
        <CommandButton command="palette" icon="keys" />
        <CommandButton command="newTab" icon="plus" />
      </header>
      <main className="view">
        <ConnectionNotices />
        {children}
        <Toasts />
      </main>
      <StatusLine />
      <HoverPicture />
      <AppCommands />
    </div>
  );
}
