import { pageElement } from '../frame/page';
import { parseRoute } from '../navigation/route';
import { postIdOf, useHighlight } from './highlight';

const ITEMS = '.post[id], .catalog-card, .picture-tile[id]';

export function isInSight(element: Element): boolean {
  const [{ top, bottom }, view] = [element.getBoundingClientRect(), pageElement()?.getBoundingClientRect()];
  return view !== undefined && bottom > view.top + 4 && top < view.bottom;
}

function itemsOnPage(selector = ITEMS): HTMLElement[] {
  return [...(pageElement()?.querySelectorAll<HTMLElement>(selector) ?? [])];
}

export function itemsInSight(): HTMLElement[] {
  return itemsOnPage().filter(isInSight);
}

/** The post, catalog card or picture's tile that is selected, unless the reader has scrolled away from it. */
export function selectedItem(): HTMLElement | undefined {
  return itemsOnPage('.post[id][aria-current], .catalog-card:focus, .picture-tile[id]:focus-within').find(isInSight);
}

/** The id of the post that an item shows. A card shows its thread's opening post. */
export function postIdIn(item: HTMLElement): string | undefined {
  if (!(item instanceof HTMLAnchorElement)) return postIdOf(item);
  const route = parseRoute(item.hash);
  return route.view === 'thread' ? route.thread : undefined;
}

/** Selects the next post or catalog card after the selected one or, if that is out of sight, the first in sight. */
export function stepThroughPosts(steps: 1 | -1): void {
  const [items, selected] = [itemsOnPage(), selectedItem()];
  // Among pictures, the tile that stands for the reader's post is marked, but not yet selected.
  const first = itemsOnPage('.picture-tile[id][aria-current]').find(isInSight) ?? items.find(isInSight);
  const next = selected ? items[items.indexOf(selected) + steps] : first;
  if (!next) return;
  useHighlight.setState({ postId: postIdOf(next), wanted: false });
  next.scrollIntoView({ block: next.offsetHeight > (pageElement()?.offsetHeight ?? 0) ? 'start' : 'nearest' });
  next.focus({ preventScroll: true });
}

export function quoteSelectedPost(): void {
  pageElement()?.querySelector<HTMLElement>('.post[aria-current] .post-number')?.click();
}

export function selectedPostInSight(): string | undefined {
  const item = selectedItem();
  return item && postIdIn(item);
}
