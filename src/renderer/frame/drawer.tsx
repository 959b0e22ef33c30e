import { useEffect, useRef, type KeyboardEvent, type MouseEvent, type ReactNode } from 'react';
import { useRouter } from '../navigation/router';
import { closeDrawer } from './sidebar-state';

function onClick({ target, currentTarget, ctrlKey, metaKey }: MouseEvent): void {
  const followsLink = target instanceof Element && target.closest('a') && !ctrlKey && !metaKey;
  if (target === currentTarget || followsLink) closeDrawer();
}

/** Holds the sidebar over the page, until the reader goes somewhere, clicks beside it or presses Escape. */
export function Drawer({ children }: { children: ReactNode }): ReactNode {
  const ref = useRef<HTMLDivElement>(null);

  useEffect(() => {
    const drawer = ref.current;
    const before = document.activeElement;
    drawer?.querySelector('a')?.focus();
    const stop = useRouter.subscribe(({ moves }, last) => moves !== last.moves && closeDrawer());
    // A key that opens the form or the find bar moves the focus under the drawer.
    const onFocus = ({ target }: FocusEvent): void => {
      if (target instanceof Element && target.closest('.view, .toolbar')) closeDrawer();
    };
    addEventListener('focusin', onFocus);
    return () => {
      stop();
      removeEventListener('focusin', onFocus);
      if (before instanceof HTMLElement && document.activeElement === document.body)
        before.focus({ preventScroll: true });
    };
  }, []);

  return (
    <div ref={ref} className="drawer" role="presentation" onClick={onClick} onKeyDown={onKeyDown}>
      {children}
    </div>
  );
}

function onKeyDown(event: KeyboardEvent): void {
  if (event.key !== 'Escape') return;
  event.preventDefault();
  closeDrawer();
}
