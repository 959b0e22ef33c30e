import type { ReactNode } from 'react';
import { AppCommands } from '../commands/app-commands';
import { Toasts } from '../controls/toasts';
import { ConnectionNotices } from '../handover/connection-notices';
import { HoverPicture } from '../media/hover-picture';
import { useRouter } from '../navigation/router';
import { Drawer } from './drawer';
import { Sidebar } from './sidebar';
import { useSidebarMode } from './sidebar-state';
import { StatusLine } from './status-line';
import { TabStrip } from './tab-strip';
import { keepFocus, Toolbar } from './toolbar';
import './frame.css';

export function Frame({ children }: { children: ReactNode }): ReactNode {
  const route = useRouter((state) => state.route);
  const mode = useSidebarMode();
  const sidebar = <Sidebar route={route} />;
  return (
    <div className="frame" role="presentation" onMouseDown={keepFocus}>
      {mode === 'docked' && sidebar}
      {mode === 'drawer' && <Drawer>{sidebar}</Drawer>}
      <TabStrip />
      <Toolbar />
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
