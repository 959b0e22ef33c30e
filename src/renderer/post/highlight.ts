import { create } from 'zustand';
import { sameBoard, type ThreadRef } from '#shared/model/refs';
import type { Anchor } from '#shared/model/watching';
import { isPlace, placeOf } from '../navigation/route';
import { currentEntry, markJump, navigate, noteMark, useRouter } from '../navigation/router';

interface Highlight {
  postId?: string;
  /** True until the post has been scrolled to, which has to wait for it to be on the page. */
  wanted: boolean;
  /** Leave the focus where it is, and scroll only if the post is not wholly in view. */
  quietly?: boolean;
  /** The position that Back or Forward has returned to, until the next jump. */
  landing?: Anchor;
}

export const useHighlight = create<Highlight>(() => ({ wanted: false }));

useRouter.subscribe(({ route }, before) => {
  if (route === before.route) return;
  const { marked, anchor } = currentEntry();
  // An entry with a marked post and no position was opened by a link to that post.
  useHighlight.setState({ postId: marked, wanted: marked !== undefined && !anchor, quietly: false, landing: anchor });
});

useHighlight.subscribe(({ postId }, before) => {
  if (postId !== before.postId) noteMark(postId);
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

function isInSight(element: HTMLElement | null): boolean {
  const [box, view] = [element, element?.closest('.page')].map((each) => each?.getBoundingClientRect());
  return box !== undefined && view !== undefined && box.top >= view.top && box.bottom <= view.bottom;
}

/** Marks a post of this page and scrolls to it, with no new history entry. */
export function showPost(postId: string, quietly = false): void {
  useHighlight.setState({ postId, wanted: true, quietly, landing: undefined });
}

/** Goes to a post and marks it, opening its thread unless the post is on this page. Back returns. */
export function goToPost(thread: ThreadRef, postId: string): void {
  const { route } = useRouter.getState();
  const element = postElement(postId);
  // A picture's tile has its post's id, but a jump from it has still to show the text.
  const isThere = useHighlight.getState().postId === postId && element?.matches('.post') && isInSight(element);
  // On other imageboards a post's id is its number, which another board may use too, so the board is compared as well.
  if (!element || !isPlace(route) || !sameBoard(route, thread)) navigate(placeOf(thread));
  const hasStayed = useRouter.getState().route === route;
  if (hasStayed && isThere) return element?.focus({ preventScroll: true });
  if (hasStayed) markJump();
  showPost(postId);
}

export function scrollToPost(element: HTMLElement): void {
  const { quietly } = useHighlight.getState();
  if (quietly && isInSight(element)) return;
  const isTall = element.offsetHeight > window.innerHeight / 2;
  element.scrollIntoView({ block: isTall ? 'start' : 'center' });
  if (!quietly) element.focus({ preventScroll: true });
}
