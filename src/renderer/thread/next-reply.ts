import type { ThreadRef } from '#shared/model/refs';
import { showToast } from '../controls/toasts';
import { goToPost, postIdOf, useHighlight } from '../post/highlight';
import { answersUser, type ShownPost } from '../post/shown-posts';
import { itemsInSight, selectedItem } from '../post/step-through';
import { useWatchList } from '../watching/watched';

/** Goes to the first reply to the user after the selected post or the top of the view, and from the last to the first. */
export function goToNextReply(threadRef: ThreadRef, shown: readonly ShownPost[]): void {
  const { postId, wanted } = useHighlight.getState();
  // A post that is still to be scrolled to counts as selected, so that quick presses each go one further.
  const isSelected = wanted || selectedItem() !== undefined;
  const from = isSelected ? postId : itemsInSight().map(postIdOf)[0];
  const start = Math.max(0, shown.findIndex(({ post }) => post.id === from) + Number(isSelected));
  const next = [...shown.slice(start), ...shown.slice(0, start)].find(
    (each) => each.hiddenBy === undefined && !each.post.removal && answersUser(each),
  );
  if (next) goToPost(threadRef, next.post.id);
  else showToast('Nobody has replied to you in this thread.');
}

/** Opens the first unread reply to the user in any watched thread. */
export function goToUnreadReply(): void {
  const thread = useWatchList.getState().threads.find(({ repliesToYou }) => repliesToYou.length > 0);
  if (thread?.repliesToYou[0]) goToPost(thread.ref, thread.repliesToYou[0]);
  else showToast('No watched thread has an unread reply to you.');
}
