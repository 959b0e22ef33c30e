import { useEffect, type RefObject } from 'react';
import { create } from 'zustand';
import { pageElement } from '../frame/page';
import { useRouter } from '../navigation/router';
import { useHighlight } from '../post/highlight';
import { GAP, moveForm } from './floating';

// The form must not cover the post that was just quoted, when it opens or as it grows.

type FindPost = () => HTMLElement | null;

/** The post is given as a function, because one that is quoted from the index is drawn only once its thread is open. */
const useQuoted = create<{ find?: FindPost }>(() => ({}));
export const releaseQuoted = (): void => useQuoted.setState({ find: undefined });

useRouter.subscribe(({ route }, before) => route !== before.route && releaseQuoted());

export function keepUncovered(find: FindPost): void {
  useQuoted.setState({ find });
}

/** Tries the floating form beside, below and above the post. Returns whether it is clear of it. */
function stepAside(form: HTMLElement, post: DOMRect, view: DOMRect): boolean {
  const { offsetLeft: x, offsetTop: y, offsetHeight: height } = form;
  const spots = [
    [x, y],
    [post.right - view.left + GAP, y],
    [x, post.bottom - view.top + GAP],
    [x, post.top - view.top - height - GAP],
  ];
  const isClear = spots.some(([left, top]) => {
    moveForm(form, left, top);
    const box = form.getBoundingClientRect();
    return box.left >= post.right || box.right <= post.left || box.top >= post.bottom || box.bottom <= post.top;
  });
  if (!isClear) moveForm(form, x, Infinity);
  return isClear;
}

function uncover(form: HTMLElement, quoted: HTMLElement | null, isFloating: boolean): void {
  const page = pageElement();
  const [post, view] = [quoted, form.parentElement].map((each) => each?.getBoundingClientRect());
  if (!page || !post || !view || post.top > view.bottom || post.bottom < view.top) return;
  if (isFloating && stepAside(form, post, view)) return;
  const edge = Math.min(page.getBoundingClientRect().bottom, form.getBoundingClientRect().top);
  // Of a post that is too tall for the room, the top stays in view.
  if (post.bottom > edge) page.scrollTop += Math.max(0, Math.min(post.bottom + GAP - edge, post.top - view.top - GAP));
}

/** Keeps the open form clear of the quoted post, until the reader sends, or moves the page or the form. */
export function useUncovering(ref: RefObject<HTMLElement | null>, isOpen: boolean, isFloating: boolean): void {
  const find = useQuoted((state) => state.find);
  const isScrolling = useHighlight((state) => state.wanted);
  useEffect(() => {
    const form = ref.current;
    if (!isOpen || !form || !find || isScrolling) return undefined;
    const resizing = new ResizeObserver(() => uncover(form, find(), isFloating));
    resizing.observe(form);
    const listening = new AbortController();
    for (const mover of [pageElement(), form.querySelector('.float-handle')]) {
      for (const type of ['wheel', 'pointerdown', 'keydown'])
        mover?.addEventListener(type, releaseQuoted, { passive: true, signal: listening.signal });
    }
    return () => {
      resizing.disconnect();
      listening.abort();
    };
  }, [ref, find, isOpen, isFloating, isScrolling]);
}
