import { create } from 'zustand';

const KEY = 'sidebar';
/** Below this width the sidebar would leave the page too little room, and so opens over it as a drawer. */
const narrow = matchMedia('(max-width: 759px)');

interface SidebarState {
  isNarrow: boolean;
  /** The reader's choice for a window that has room. */
  isCollapsed: boolean;
  isDrawerOpen: boolean;
}

const useSidebar = create<SidebarState>(() => ({
  isNarrow: narrow.matches,
  isCollapsed: localStorage.getItem(KEY) === 'collapsed',
  isDrawerOpen: false,
}));
narrow.addEventListener('change', ({ matches }) => useSidebar.setState({ isNarrow: matches, isDrawerOpen: false }));

export function useSidebarMode(): 'docked' | 'drawer' | 'hidden' {
  return useSidebar(({ isNarrow, isCollapsed, isDrawerOpen }) => {
    if (isNarrow) return isDrawerOpen ? 'drawer' : 'hidden';
    return isCollapsed ? 'hidden' : 'docked';
  });
}

export function toggleSidebar(): void {
  const { isNarrow, isCollapsed, isDrawerOpen } = useSidebar.getState();
  if (isNarrow) return useSidebar.setState({ isDrawerOpen: !isDrawerOpen });
  useSidebar.setState({ isCollapsed: !isCollapsed });
  localStorage.setItem(KEY, isCollapsed ? 'docked' : 'collapsed');
}

export function closeDrawer(): void {
  useSidebar.setState({ isDrawerOpen: false });
}
