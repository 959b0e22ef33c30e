import { keysOf } from '../commands/keys';
import { useCommand } from '../commands/registry';
import { showToast } from '../controls/toasts';
import type { PlacedPost } from '../gallery/slides';
import { selectedPostInSight } from '../post/step-through';
import { hidePost, threadHiding } from './quick-filters';

function hideSelected(posts: readonly PlacedPost[]): void {
  const id = selectedPostInSight();
  if (!id) return showToast(`Select a post first, with ${keysOf('nextPost')[0] ?? '“Next post”'}.`);
  const { post, threadRef } = posts.find((each) => each.post.id === id) ?? {};
  if (threadRef && post?.id === threadRef.thread) threadHiding(threadRef, post).choose();
  else if (threadRef && post && post.verdict?.action !== 'hide') hidePost(threadRef, post, 'replies');
  else showToast('This post is hidden already.');
}

/** Offers to hide whichever of a view's posts is selected. An opening post stands for its thread. */
export function useHideCommand(posts: () => readonly PlacedPost[]): void {
  useCommand('hide', () => hideSelected(posts()));
}
