import type { OutboxEntry } from '#shared/model/outbox';
import { boardOf, sameBoard } from '#shared/model/refs';
import { parseOptions } from '#shared/posting/options';
import { showToast } from '../controls/toasts';
import { isPlace, placeOf } from '../navigation/route';
import { isShowing, navigate, useRouter } from '../navigation/router';
import { goToPost } from '../post/highlight';
import { headlineOf } from './describe-entry';

/** Whether the page in view has the entry in its `OutboxTray`, which lists all but posts on each of a board's pages. */
function isInTray({ action, target }: OutboxEntry): boolean {
  if (action.kind === 'post') return isShowing(target);
  const { route } = useRouter.getState();
  return isPlace(route) && sameBoard(route, target);
}

/** Reports how an outbox entry ended. A reply moves nothing. A new thread opens if its author is still waiting for it. */
export function announceOutcome(entry: OutboxEntry, isAwaited: boolean): void {
  const { target, action, status } = entry;
  if (status.state !== 'accepted') {
    if (!isInTray(entry)) showToast(headlineOf(entry), { label: 'Show', to: placeOf(target) });
    return;
  }
  if (action.kind !== 'post') {
    showToast(headlineOf(entry));
    return;
  }
  const thread = { ...boardOf(target), thread: target.thread ?? status.postId };
  const { nonoko } = parseOptions(action.draft.options);
  const isWaiting = isAwaited && isShowing(target);
  if (nonoko && isWaiting) navigate(placeOf(boardOf(target)));
  if (!nonoko && isWaiting && !target.thread) {
    goToPost(thread, status.postId);
    showToast(headlineOf(entry));
  } else showToast(headlineOf(entry), { label: 'Go to your post', to: () => goToPost(thread, status.postId) });
}
