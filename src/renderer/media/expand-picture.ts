import { showToast } from '../controls/toasts';
import { isInSight, itemsInSight, selectedItem } from '../post/step-through';

/** What a reader would click on each of a post's files: its thumbnail, its cover, or the button that closes a video. */
function switchesOf(post: HTMLElement): HTMLElement[] {
  const all = post.querySelectorAll<HTMLElement>('button.file-box, .close-video');
  return [...all].filter((each) => each.closest('.post') === post);
}

function firstInSight(): HTMLElement[] {
  const switches = itemsInSight().flatMap(switchesOf);
  // A spoiler is uncovered only in a post that the reader has chosen.
  return switches.filter((each) => isInSight(each) && !each.querySelector('.tile-spoiler')).slice(0, 1);
}

const isOpen = (each: HTMLElement): boolean => each.matches('[aria-expanded=true], .close-video');

/** Expands the selected post's pictures, or else the first in sight. If they are expanded, it shrinks them. */
export function expandPicture(): void {
  const selected = selectedItem();
  const own = selected ? switchesOf(selected) : [];
  const switches = own.length > 0 ? own : firstInSight();
  if (switches.length === 0) return showToast('There is no picture in sight.');
  const shut = switches.filter((each) => !isOpen(each));
  for (const each of shut.length > 0 ? shut : switches) each.click();
}
