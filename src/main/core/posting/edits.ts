import { EMPTY_DRAFT } from '#shared/model/draft';
import type { EditAction } from '#shared/model/outbox';
import type { BoardRef } from '#shared/model/refs';
import { findBrokenText } from '#shared/posting/broken-text';
import { findEditBar, READ_ONLY } from '#shared/posting/check-action';
import { draftBytes, findEmbedFault, findSizeFault } from '#shared/posting/check-draft';
import { withMarkers } from '#shared/posting/options';
import { filterWords } from '#shared/posting/word-filters';
import type { Store } from '../store/store';

// An edit replaces the text of one of the user's posts. The protocol lets it change no subject, name or file.

/** Why the board would take no edit of this post, as far as what is stored tells. */
export function whyNotEditable(store: Store, board: BoardRef, postId: string): string | undefined {
  const author = store.identities.ownPost(board, postId)?.author ?? store.identities.current;
  const details = store.boards.get(board)?.details;
  const found = store.threads.byId(board, postId);
  const thread = found && store.threads.thread(found.thread);
  if (!details) return undefined;
  if (!details.posting) return READ_ONLY;
  if (found?.post.removal || thread?.gone) return 'That post is no longer on the board, so it cannot be edited.';
  return findEditBar(details, thread, details.staff?.[author.address] !== undefined);
}

/** Why no board would take this as a post's new text. */
export function findEditFault(text: string): string | undefined {
  if (text.trim() === '') return 'An edit needs some text. To take the post back, delete it.';
  return findBrokenText({ text }) ?? findSizeFault(draftBytes({ ...EMPTY_DRAFT, text }));
}

/** The edit as it is signed, with the board's word filters applied, and why the board would refuse that. */
export function wordEdit(
  store: Store,
  board: BoardRef,
  action: EditAction,
): { edit: EditAction & { spoiler?: true }; fault: string | undefined } {
  const details = store.boards.get(board)?.details;
  const found = store.threads.byId(board, action.postId);
  const rules = details?.posting?.[found?.thread.thread === action.postId ? 'thread' : 'reply'];
  const options = { sage: found?.post.sage === true, nonoko: false, fortune: false };
  const marked = withMarkers(action.text.replace(/\r\n?/g, '\n').trimEnd(), options);
  const text = filterWords(details?.wordFilters ?? [], 'edit', marked);
  // Only the latest edit is published, so this one would lift a spoiler that an earlier one had set.
  const isCovered = found?.post.files.some(({ spoiler, crosspost }) => spoiler && crosspost === undefined);
  return {
    edit: { ...action, text, ...(isCovered && rules?.allowsSpoiler && { spoiler: true }) },
    fault: findEditFault(text) ?? (rules && findEmbedFault(text, rules)),
  };
}
