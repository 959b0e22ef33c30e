import { flushSync } from 'react-dom';
import { z } from 'zod';
import { anchorSchema, type Anchor, type TreeRow } from '#shared/model/watching';
import { pageElement } from '../frame/page';
import { setViewState, useViewState, viewStateOf } from '../navigation/view-state';
import { postsInSight } from '../post/anchor';
import { postElement, useHighlight } from '../post/highlight';
import { selectedPostInSight } from '../post/step-through';
import { hasFolds, unfoldTo } from './folds';

// Which of a thread's three views the history entry shows, and how to change it without losing the reader's post.

const viewSchema = z.enum(['posts', 'tree', 'pictures']);
export type ViewName = z.infer<typeof viewSchema>;

const VIEW = 'thread.view';
const LEFT_AT = 'thread.leftAt';
const LAST_CHOICE = 'thread-view';
const leftAtSchema = anchorSchema.optional();

/** The reader's last choice of the two views with text. A thread opens in it, and the pictures lead back to it. */
export function textView(): ViewName {
  return localStorage.getItem(LAST_CHOICE) === 'tree' ? 'tree' : 'posts';
}

const chosenView = (): ViewName => viewStateOf(VIEW, viewSchema) ?? textView();

export function useChosenView(): [ViewName, (name: ViewName) => void] {
  return useViewState(VIEW, viewSchema, textView);
}

export function wantsTree(): boolean {
  return (chosenView() === 'pictures' ? textView() : chosenView()) === 'tree';
}

/** Whether the chosen view cannot be drawn from a slice of the thread. */
export function needsAllPosts(): boolean {
  return chosenView() === 'pictures' || (chosenView() === 'tree' && hasFolds());
}

/** Where the reader was in the text before switching to the pictures. */
export function useLeftAt(): Anchor | undefined {
  return useViewState(LEFT_AT, leftAtSchema, undefined)[0];
}

/** The selected or marked post if it is in sight, or else the first that is. */
function readerAt(page: HTMLElement): Anchor | undefined {
  const inSight = postsInSight(page);
  const selected = selectedPostInSight();
  const at =
    inSight.find(({ postId }) => postId === selected) ??
    inSight.find(({ postId }) => postElement(postId)?.hasAttribute('aria-current')) ??
    inSight[0];
  return at && { postId: at.postId, offset: page.getBoundingClientRect().top - at.box.top };
}

/** Changes the view, and keeps the reader's post where it is in the window. `alongside` renders in the same frame. */
export function changeView(name: ViewName, tree: readonly TreeRow[] = [], alongside?: () => void): void {
  const page = pageElement();
  const here = (page && readerAt(page)) ?? undefined;
  const [entersPictures, leavesPictures] = [name === 'pictures', chosenView() === 'pictures'];
  // A post may have no picture, so a reader who has not moved on among the pictures returns to the post itself.
  const hasStayed = leavesPictures && (!here || postElement(here.postId)?.hasAttribute('aria-current'));
  const atItsTop = here && { ...here, offset: Math.min(here.offset, 0) };
  const landing = hasStayed ? viewStateOf(LEFT_AT, leftAtSchema) : entersPictures || leavesPictures ? atItsTop : here;

  if (!entersPictures) localStorage.setItem(LAST_CHOICE, name);
  flushSync(() => {
    alongside?.();
    if (landing) unfoldTo(tree, landing.postId);
    setViewState(VIEW, name);
    setViewState(LEFT_AT, entersPictures ? here : undefined);
    useHighlight.setState({ landing, wanted: false });
  });
  if (document.activeElement === document.body) page?.focus({ preventScroll: true });
}
