import { create } from 'zustand';
import { sameBoard, type ThreadRef } from '#shared/model/refs';
import { isPlace, placeOf } from '../navigation/route';
import { markJump, navigate, useRouter } from '../navigation/router';

interface Highlight {
  postId?: string;
  /** True until the post has been scrolled to, which has to wait for it to be on the page. */
  wanted: boolean;
  /** Scroll to the post without moving the focus. */
  quietly?: boolean;
}

export const useHighlight = create<Highlight>(() => ({ wanted: false }));

useRouter.subscribe(({ route }, before) => {
  if (route !== before.route) useHighlight.setState({ postId: undefined, wanted: false, quietly: false });
});

export function postElement(postId: string): HTMLElement | null {
  return document.getElementById(postElementId(postId));
}

export function postElementId(postId: string): string {
  return `post-${postId}`;
}

export function postIdOf({ id }: Element): string | undefined {
  return /^post-(.+)/.exec(id)?.[1];
}

function isInSight(postId: string): boolean {
  const { top = -1, bottom = -1 } = postElement(postId)?.getBoundingClientRect() ?? {};
  return bottom > 0 && top < innerHeight;
}

/** Goes to a post and marks it, opening its thread unless the post is on this page. */
export function goToPost(thread: ThreadRef, postId: string, quietly = false): void {
  const { route } = useRouter.getState();
  // On other imageboards a post's id is its number, which another board may use too, so the board is compared as well.
  if (!postElement(postId) || !isPlace(route) || !sameBoard(route, thread)) navigate(placeOf(thread));
  if (!quietly && useRouter.getState().route === route && !isInSight(postId)) markJump();
  useHighlight.setState({ postId, wanted: true, quietly });
}

export function scrollToPost(element: HTMLElement): void {
  const isTall = element.offsetHeight > window.innerHeight / 2;
  element.scrollIntoView({ block: isTall ? 'start' : 'center' });
  if (!useHighlight.getState().quietly) element.focus({ preventScroll: true });
}
