import type { Anchor } from '#shared/model/watching';
import { postElement, postIdOf } from './highlight';

// A scroll position as a post and an offset in it, which stays right when the posts above change their heights.

/** The posts of which some part is in view, in the page's order. A picture's tile stands for its post. */
export function postsInSight(page: HTMLElement): { postId: string; box: DOMRect }[] {
  const view = page.getBoundingClientRect();
  return [...page.querySelectorAll('.post[id], .picture-tile[id]')]
    .map((element) => ({ postId: postIdOf(element) ?? '', box: element.getBoundingClientRect() }))
    .filter(({ box }) => box.bottom > view.top && box.top < view.bottom);
}

/** A catalog's card stands for its opening post in a position, but a jump to that post must not find it. */
function firstCardInSight(page: HTMLElement): { postId: string; box: DOMRect } | undefined {
  const { top } = page.getBoundingClientRect();
  const cards = [...page.querySelectorAll<HTMLElement>('[data-card]')];
  const card = cards.find((each) => each.getBoundingClientRect().bottom > top);
  return card && { postId: card.dataset.card ?? '', box: card.getBoundingClientRect() };
}

function elementOf({ postId }: Anchor): HTMLElement | null {
  return postElement(postId) ?? document.querySelector(`[data-card="${CSS.escape(postId)}"]`);
}

export function anchorOf(page: HTMLElement): Anchor | undefined {
  const first = postsInSight(page)[0] ?? firstCardInSight(page);
  return first && { postId: first.postId, offset: page.getBoundingClientRect().top - first.box.top };
}

/** Returns whether the anchor's post is on the page. */
export function scrollToAnchor(page: HTMLElement | null, anchor: Anchor | undefined): boolean {
  const element = anchor && elementOf(anchor);
  if (!page || !element) return false;
  const { top, height } = element.getBoundingClientRect();
  const fits = anchor.offset < height;
  // Electron 25 drops a fraction of a pixel, so without rounding the text would creep down at each return.
  const pixels = page.scrollTop + top - page.getBoundingClientRect().top + (fits ? anchor.offset : 0);
  page.scrollTop = Math.round(pixels * devicePixelRatio) / devicePixelRatio;
  if (!fits) awaitGrowth(page, element, anchor);
  return true;
}

/** A post is shorter than its offset until its expanded quotes have loaded, or for good if it has shrunk. */
function awaitGrowth(page: HTMLElement, element: HTMLElement, anchor: Anchor): void {
  const growing = new ResizeObserver(() => {
    const { top, height } = element.getBoundingClientRect();
    const hasStayed = Math.abs(top - page.getBoundingClientRect().top) < 1;
    if (hasStayed && height <= anchor.offset) return;
    growing.disconnect();
    if (hasStayed) page.scrollTop += anchor.offset;
  });
  growing.observe(element);
}
