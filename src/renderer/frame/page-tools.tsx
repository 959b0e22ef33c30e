import type { ReactNode } from 'react';
import { createPortal } from 'react-dom';
import { create } from 'zustand';

const useSlot = create<Record<'slot' | 'status', HTMLElement | null>>(() => ({ slot: null, status: null }));
const setSlot = (slot: HTMLElement | null): void => useSlot.setState({ slot });
const setStatus = (status: HTMLElement | null): void => useSlot.setState({ status });

export function PageToolsSlot(): ReactNode {
  return <div ref={setSlot} className="page-tools" />;
}

/** Puts a view's buttons into the toolbar, where they stay in reach however far it is scrolled. */
export function PageTools({ children }: { children: ReactNode }): ReactNode {
  const slot = useSlot((state) => state.slot);
  return slot && createPortal(children, slot);
}

export function PageStatusSlot(): ReactNode {
  return <div ref={setStatus} className="page-status" />;
}

/** Puts a few words about the view into the status line. */
export function PageStatus({ children }: { children: ReactNode }): ReactNode {
  const slot = useSlot((state) => state.status);
  return slot && createPortal(children, slot);
}
