import { useEffect, useLayoutEffect, useRef, type ReactNode } from 'react';
import { useRouter } from '../navigation/router';

/** The part of a view that scrolls. It starts at the top after each navigation. */
export function Page({ title, children }: { title?: string; children: ReactNode }): ReactNode {
  const ref = useRef<HTMLDivElement>(null);
  const route = useRouter((state) => state.route);

  useEffect(() => {
    document.title = title ? `${title} – Fiveleaf` : 'Fiveleaf';
  }, [title]);

  // With the focus here, the arrow keys scroll and Tab continues in the new view.
  useLayoutEffect(() => {
    ref.current?.scrollTo(0, 0);
    ref.current?.focus();
  }, [route]);

  return (
    <div ref={ref} className="page" tabIndex={-1}>
      {children}
    </div>
  );
}
