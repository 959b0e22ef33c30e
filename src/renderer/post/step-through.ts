import { pageElement } from '../frame/page';
import { postIdOf, useHighlight } from './highlight';

/** Selects the next post or catalog card after the selected one or, if that is out of sight, the first in sight. */
export function stepThroughPosts(steps: 1 | -1): void {
  const page = pageElement();
  if (!page) return;
  const view = page.getBoundingClientRect();
  const items = [...page.querySelectorAll<HTMLElement>('.post[id], .catalog-card')];
  const inSight = items.filter((item) => {
    const { top, bottom } = item.getBoundingClientRect();
    return bottom > view.top + 4 && top < view.bottom;
  });
  const selected = inSight.find((item) => item.matches('.post[aria-current], .catalog-card:focus'));
  const next = selected ? items[items.indexOf(selected) + steps] : inSight[0];
  if (!next) return;
  useHighlight.setState({ postId: postIdOf(next), wanted: false });
  next.scrollIntoView({ block: next.offsetHeight > view.height ? 'start' : 'nearest' });
  next.focus({ preventScroll: true });
}

export function quoteSelectedPost(): void {
  pageElement()?.querySelector<HTMLElement>('.post[aria-current] .post-number')?.click();
}

export function selectedPostInSight(): string | undefined {
  const page = pageElement();
  const post = page?.querySelector('.post[id][aria-current]');
  if (!page || !post) return undefined;
  const [box, view] = [post.getBoundingClientRect(), page.getBoundingClientRect()];
  return box.bottom > view.top && box.top < view.bottom ? postIdOf(post) : undefined;
}
