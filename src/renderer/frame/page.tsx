import { useEffect, useLayoutEffect, useRef, type KeyboardEvent, type ReactNode } from 'react';
import { commandFor } from '../commands/listen';
import { setPageTitle } from '../watching/window-title';
import { currentEntry, notePosition, useRouter, whenLeaving } from '../navigation/router';
import { anchorOf, scrollToAnchor } from '../post/anchor';

/** Restores the page's scroll position once the page is long enough, and from then on records it. */
function keepScroll(page: HTMLElement): () => void {
  const { scroll, anchor } = currentEntry();
  let wanted: number | undefined = scroll;
  const filling = new MutationObserver(restore);
  const listening = new AbortController();

  function settle(): void {
    wanted = undefined;
    filling.disconnect();
  }
  function restore(): void {
    if (scroll > 0 && scrollToAnchor(page, anchor)) return settle();
    page.scrollTo(0, wanted ?? 0);
    if (page.scrollTop >= Math.floor(wanted ?? 0)) settle();
  }
  function note(): void {
    if (wanted === undefined) notePosition({ scroll: page.scrollTop, anchor: anchorOf(page) });
  }

  filling.observe(page, { childList: true, subtree: true });
  restore();
  const options = { passive: true, signal: listening.signal };
  for (const type of ['wheel', 'pointerdown', 'keydown']) page.addEventListener(type, settle, options);
  page.addEventListener('scroll', note, options);
  // Also record the position on navigation: the scroll event fires a frame late, possibly after the view is gone.
  const stay = whenLeaving(note);
  return () => {
    stay();
    settle();
    listening.abort();
  };
}

/** Keeps the text at its place on the screen when the page's top edge moves, as it does for the tab strip. */
function holdStill(page: HTMLElement): () => void {
  let { top } = page.getBoundingClientRect();
  const resizing = new ResizeObserver(() => {
    const before = top;
    ({ top } = page.getBoundingClientRect());
    if (top !== before) page.scrollTop += top - before;
  });
  resizing.observe(page);
  return () => resizing.disconnect();
}

export function pageElement(): HTMLElement | null {
  return document.querySelector('.page');
}

export function focusPage(): void {
  pageElement()?.focus({ preventScroll: true });
}

/** Makes End jump. The browser's smooth scroll would stop short, because drawing the posts on the way moves the end. */
function jumpToEnd(event: KeyboardEvent<HTMLElement>): void {
  const { key, target, currentTarget: page } = event;
  if (key !== 'End' || !(target instanceof Element) || !target.matches('.page, .page :is(.post, a, button)')) return;
  if (commandFor(event.nativeEvent)) return;
  event.preventDefault();
  page.scrollTo(0, page.scrollHeight);
}

/** The part of a view that scrolls. */
export function Page({ title, children }: { title?: string; children: ReactNode }): ReactNode {
  const ref = useRef<HTMLDivElement>(null);
  const route = useRouter((state) => state.route);

  useEffect(() => setPageTitle(title), [title]);

  useLayoutEffect(() => (ref.current ? holdStill(ref.current) : undefined), []);

  useLayoutEffect(() => {
    const page = ref.current;
    // With the focus here, the arrow keys scroll and Tab continues in the new view.
    page?.focus({ preventScroll: true });
    // A thread's scroll position is kept by post instead, since the thread's height is not known.
    return page && route.view !== 'thread' ? keepScroll(page) : undefined;
  }, [route]);

  return (
    <div ref={ref} className="page" tabIndex={-1} onKeyDown={jumpToEnd}>
      {children}
    </div>
  );
}
