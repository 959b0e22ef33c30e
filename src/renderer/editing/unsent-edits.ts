import type { EditAction } from '#shared/model/outbox';
import type { Post } from '#shared/model/post';

// What is typed into an edit is in the browser's storage until the board has accepted it, so closing loses nothing.

const PREFIX = 'unsent-edit:';

/** The edits sent from this page. `over` is the time of the edit that the post showed then. */
const sent = new Map<string, { over: number | undefined; accepted?: string }>();
/** The texts for which the browser's storage had no room. */
const unstored = new Map<string, string>();

export function unsentEdit(postId: string): string | undefined {
  return unstored.get(postId) ?? localStorage.getItem(PREFIX + postId) ?? undefined;
}

export function dropUnsentEdit(postId: string): void {
  unstored.delete(postId);
  localStorage.removeItem(PREFIX + postId);
}

export function keepUnsentEdit(postId: string, text: string): void {
  dropUnsentEdit(postId);
  try {
    localStorage.setItem(PREFIX + postId, text);
  } catch {
    unstored.set(postId, text);
  }
}

export function noteEditSent(post: Post): void {
  sent.set(post.id, { over: post.edited?.at, accepted: acceptedText(post) });
}

export function noteEditAccepted({ postId, text }: EditAction): void {
  if (unsentEdit(postId) === text) dropUnsentEdit(postId);
  const edit = sent.get(postId);
  if (edit) edit.accepted = text;
}

/** An edit that the board has accepted but not yet published, which takes some boards 20 seconds. */
export function acceptedText({ id, edited }: Post): string | undefined {
  const edit = sent.get(id);
  return edit?.over === edited?.at ? edit?.accepted : undefined;
}
