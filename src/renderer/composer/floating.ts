import { useLayoutEffect, type RefObject } from 'react';
import { z } from 'zod';
import { create } from 'zustand';

// The form is docked under the page, or floats over it where the user has put it.

const KEY = 'form-placement';

/** `x` and `y` are pixels from the view's top left corner. Without them the form floats at the bottom right. */
const placementSchema = z.object({ floats: z.boolean(), x: z.number().optional(), y: z.number().optional() });
type Placement = z.infer<typeof placementSchema>;

function remembered(): Placement {
  try {
    return placementSchema.parse(JSON.parse(localStorage.getItem(KEY) ?? ''));
  } catch {
    return { floats: false };
  }
}

export const usePlacement = create<Placement>(remembered);

export function changePlacement(change: Partial<Placement>): void {
  usePlacement.setState(change);
  localStorage.setItem(KEY, JSON.stringify(usePlacement.getState()));
}

export const GAP = 8;

/** Moves the floating form as near to a point of the view as it can be while all of it shows. */
export function moveForm(form: HTMLElement, x = Infinity, y = Infinity): { x: number; y: number } {
  const { clientWidth = 0, clientHeight = 0 } = form.parentElement ?? {};
  const within = (wanted: number, room: number): number => Math.max(GAP, Math.min(wanted, room - GAP));
  const point = { x: within(x, clientWidth - form.offsetWidth), y: within(y, clientHeight - form.offsetHeight) };
  Object.assign(form.style, { left: `${point.x}px`, top: `${point.y}px` });
  return point;
}

/** Keeps the floating form at its place, and in view while it or the window changes size. */
export function useFloating(ref: RefObject<HTMLElement | null>, isFloating: boolean): void {
  const { x, y } = usePlacement();
  useLayoutEffect(() => {
    const form = ref.current;
    if (!isFloating || !form?.parentElement) return undefined;
    moveForm(form, x, y);
    const resizing = new ResizeObserver(() => moveForm(form, form.offsetLeft, form.offsetTop));
    resizing.observe(form);
    resizing.observe(form.parentElement);
    return () => resizing.disconnect();
  }, [ref, isFloating, x, y]);
}
