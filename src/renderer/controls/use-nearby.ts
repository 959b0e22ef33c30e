import { useEffect, useState, type CSSProperties, type RefCallback } from 'react';

/** How far outside the viewport content is still drawn. */
const MARGIN = '900px 0px';

/** Drawing a screenful at once would hold up scrolling, so each frame gets about this many posts. */
const ITEMS_PER_FRAME = 4;

interface Piece {
  items: number;
  set(isNear: boolean, height: number): void;
}

const observers = new WeakMap<Element, IntersectionObserver>();
const pieces = new WeakMap<Element, Piece>();
/** The latest intersection entry of each piece that has yet to be drawn or emptied. */
const waiting = new Map<Element, IntersectionObserverEntry>();
let frame: number | undefined;

function urgencyOf({ isIntersecting, boundingClientRect: { top, bottom } }: IntersectionObserverEntry): number {
  return isIntersecting ? Math.abs((top + bottom - innerHeight) / 2) : Number.MAX_SAFE_INTEGER;
}

function work(): void {
  let room = ITEMS_PER_FRAME;
  for (const { target, isIntersecting } of [...waiting.values()].sort((a, b) => urgencyOf(a) - urgencyOf(b))) {
    const piece = pieces.get(target);
    const isNear = isIntersecting || target.contains(document.activeElement);
    // Emptying a piece is cheaper than drawing one and must not fall behind, so emptying may overdraw the frame's
    // budget.
    if (isNear !== target.hasChildNodes()) {
      if (room <= (isNear ? 0 : -ITEMS_PER_FRAME)) continue;
      room -= piece?.items ?? 0;
    }
    waiting.delete(target);
    piece?.set(isNear, target.getBoundingClientRect().height);
  }
  frame = waiting.size > 0 ? requestAnimationFrame(work) : undefined;
}

function observerOf(page: Element): IntersectionObserver {
  const observer =
    observers.get(page) ??
    new IntersectionObserver(
      (entries) => {
        for (const entry of entries) waiting.set(entry.target, entry);
        frame ??= requestAnimationFrame(work);
      },
      { root: page, rootMargin: MARGIN },
    );
  observers.set(page, observer);
  return observer;
}

interface Nearby {
  /** Whether to draw the content. */
  isDrawn: boolean;
  /** Props for the element that holds the content, or keeps its space while it is not drawn. */
  box: { ref: RefCallback<HTMLElement>; style?: CSSProperties; onClickCapture: () => void };
}

/**
 * Virtualises a piece of a long page: far from the view, its box is empty and keeps its last height. Unlike in list
 * libraries, boxes stay in the normal flow, so replies wrap around the opening post's picture and the browser's scroll
 * anchoring works. A piece that was clicked stays drawn, with whatever was opened or is playing in it.
 */
export function useNearby(items: number, atFirst: boolean, isForced = false): Nearby {
  const [element, ref] = useState<HTMLElement | null>(null);
  const [state, setState] = useState<{ isNear: boolean; height?: number }>({ isNear: atFirst });
  const [isTouched, setTouched] = useState(false);

  useEffect(() => {
    const page = element?.closest('.page');
    if (!element || !page) return undefined;
    pieces.set(element, {
      items,
      set: (isNear, height) => setState((last) => (last.isNear === isNear ? last : { isNear, height })),
    });
    observerOf(page).observe(element);
    return () => observerOf(page).unobserve(element);
  }, [element, items]);

  const isDrawn = state.isNear || isTouched || isForced;
  return {
    isDrawn,
    box: { ref, style: isDrawn ? undefined : { height: state.height }, onClickCapture: () => setTouched(true) },
  };
}
