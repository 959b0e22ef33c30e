import type { ReactNode } from 'react';
import { CommandButton } from '../commands/command-button';
import { useCommand } from '../commands/registry';
import { UnreadBadges } from '../watching/unread-badges';
import { useWatchList } from '../watching/watched';
import { toggleSidebar, useSidebarMode } from './sidebar-state';

/** Shows or hides the sidebar. While that is hidden, the news of its watched threads is counted here. */
export function SidebarButton(): ReactNode {
  const isHidden = useSidebarMode() === 'hidden';
  useCommand('sidebar', toggleSidebar);
  return (
    <div className="sidebar-button">
      <CommandButton command="sidebar" icon="sidebar" label={isHidden ? 'Show the sidebar' : 'Hide the sidebar'} />
      {isHidden && <AllNews />}
    </div>
  );
}

function AllNews(): ReactNode {
  const threads = useWatchList((state) => state.threads);
  const unread = threads.reduce((sum, thread) => sum + thread.unread, 0);
  const repliesToYou = threads.flatMap((thread) => thread.repliesToYou);
  // The button beside the badges does the same for the keyboard.
  return (
    <span className="sidebar-news" role="presentation" onClick={toggleSidebar}>
      <UnreadBadges counts={{ unread, repliesToYou }} />
    </span>
  );
}
