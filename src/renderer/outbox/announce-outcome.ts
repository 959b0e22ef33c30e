import type { OutboxEntry } from '#shared/model/outbox';
import { boardOf } from '#shared/model/refs';
import { parseOptions } from '#shared/posting/options';
import { showToast } from '../controls/toasts';
import { placeOf } from '../navigation/route';
import { isShowing, navigate } from '../navigation/router';
import { goToPost } from '../post/highlight';
import { headlineOf } from './describe-entry';

/**
 * Reports how an outbox entry ended. Jumps to a new post only if the user is still waiting on the page where they wrote
 * it.
 */
export function announceOutcome(entry: OutboxEntry, isAwaited: boolean): void {
  const { target, action, status } = entry;
  if (status.state !== 'accepted') {
    if (!isShowing(target)) showToast(headlineOf(entry), { label: 'Show', to: placeOf(target) });
    return;
  }
  if (action.kind !== 'post') {
    showToast(headlineOf(entry));
    return;
  }
  const thread = { ...boardOf(target), thread: target.thread ?? status.postId };
  const { nonoko } = parseOptions(action.draft.options);
  if (nonoko && isAwaited && isShowing(target)) navigate(placeOf(boardOf(target)));
  if (!nonoko && isAwaited && isShowing(target)) {
    goToPost(thread, status.postId);
    showToast(headlineOf(entry));
  } else showToast(headlineOf(entry), { label: 'Show', to: placeOf(thread) });
}
