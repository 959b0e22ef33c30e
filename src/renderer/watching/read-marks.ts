import { create } from 'zustand';
import type { ThreadRef } from '#shared/model/refs';
import type { UnreadCounts } from '#shared/model/watching';
import { call } from '../connection/core';
import { toastFailure } from '../controls/toasts';
import type { MenuItem } from '../moderation/menu';
import { isShowing, useRouter } from '../navigation/router';

interface ReadMarks {
  /** Counts the times that the user has marked the thread on the screen, which then asks what is unread. */
  turn: number;
  /** The posts of the thread on the screen that stay unread although they are seen, until the user leaves it. */
  held?: { thread: ThreadRef; posts: ReadonlySet<string> };
}

export const useReadMarks = create<ReadMarks>(() => ({ turn: 0 }));

export function releaseHeldPosts(): void {
  useReadMarks.setState({ held: undefined });
}

useRouter.subscribe(() => {
  const { held } = useReadMarks.getState();
  if (held && !isShowing(held.thread)) releaseHeldPosts();
});

export function isHeldUnread(postId: string): boolean {
  return useReadMarks.getState().held?.posts.has(postId) ?? false;
}

function noteMarked(thread: ThreadRef, unread: readonly string[]): void {
  if (!isShowing(thread)) return;
  useReadMarks.setState(({ turn, held }) => ({
    turn: turn + 1,
    held: unread.length > 0 ? { thread, posts: new Set([...(held?.posts ?? []), ...unread]) } : undefined,
  }));
}

/** Marks a thread as unread from this post on or, with none, from where the user left off. */
export function markUnread(thread: ThreadRef, from?: string): void {
  call('watch.markUnread', { ...thread, from }).then((posts) => noteMarked(thread, posts), toastFailure);
}

export function markRead(thread: ThreadRef): void {
  call('watch.markRead', thread).then(() => noteMarked(thread, []), toastFailure);
}

/** The item that turns a thread from read to unread, or back. */
export function readMarkItem(thread: ThreadRef, { unread }: UnreadCounts): MenuItem {
  return unread > 0
    ? { label: 'Mark as read', choose: () => markRead(thread) }
    : { label: 'Mark as unread', choose: () => markUnread(thread) };
}
