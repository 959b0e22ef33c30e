import { threadTitle } from '#shared/markup/thread-title';
import type { EnsuredFilter, FilterRule } from '#shared/model/filter';
import type { Attachment, Post } from '#shared/model/post';
import { boardOf, type BoardRef } from '#shared/model/refs';
import { call } from '../connection/core';
import { showToast, toastFailure } from '../controls/toasts';
import type { MenuItem } from '../moderation/menu';

// Filters that are made with one click, and can be undone from a toast.

const HIDING = { action: 'hide', withReplies: false, enabled: true } as const;

function offerUndo(making: Promise<EnsuredFilter>, message: string): void {
  making.then(({ id, withReplies, before }) => {
    if (before?.enabled && before.withReplies === withReplies)
      return showToast('You have this filter already.', { label: 'Open the filters', to: { view: 'filters' } });
    const undo = (): Promise<unknown> =>
      before ? call('filters.save', { id, rule: before }) : call('filters.remove', { id });
    return showToast(message, { label: 'Undo', to: () => void undo().catch(toastFailure) });
  }, toastFailure);
}

function hide(rule: Pick<FilterRule, 'kind' | 'value'> & Partial<FilterRule>, message: string): void {
  offerUndo(call('filters.ensure', { rule: { ...HIDING, ...rule } }), message);
}

export function hidePost(board: BoardRef, post: Post, what: 'thread' | 'replies'): void {
  const label = what === 'thread' ? threadTitle(post).slice(0, 300) : `No.${post.number}`;
  const rule = { kind: 'post', value: post.id, board: boardOf(board), withReplies: what === 'replies', label } as const;
  hide(rule, what === 'thread' ? 'Thread hidden.' : 'Post and replies hidden.');
}

export function unhideThread(board: BoardRef, op: Post): void {
  call('filters.unhide', { ...boardOf(board), thread: op.id }).catch(toastFailure);
}

/** Hides a thread or, if it is hidden, unhides it. */
export function threadHiding(board: BoardRef, op: Post): { label: string; choose: () => void } {
  return op.verdict?.action === 'hide'
    ? { label: 'Unhide thread', choose: () => unhideThread(board, op) }
    : { label: 'Hide thread', choose: () => hidePost(board, op, 'thread') };
}

function hideFile({ id, name, spoiler }: Attachment): void {
  const label = spoiler ? 'A spoilered file' : name.slice(0, 300);
  offerUndo(call('filters.hideFile', { id, label }), 'Posts with this file are hidden everywhere.');
}

/** The filter items of a post's menu. */
export function filterItems(board: BoardRef, post: Post, opensThread: boolean): MenuItem[] {
  const { trip, posterId, files } = post;
  const name = post.name?.trim();
  const media = post.own ? [] : files.filter(({ kind, blocked }) => kind !== 'link' && !blocked);
  const items: (MenuItem | false | undefined | '')[] = [
    opensThread
      ? threadHiding(board, post)
      : { label: 'Hide with its replies', choose: () => hidePost(board, post, 'replies') },
    ...media.map((file, index) => ({
      label: `Filter ${media.length > 1 ? `file ${index + 1}` : file.kind === 'image' ? 'this image' : 'this file'}`,
      choose: () => hideFile(file),
    })),
    !post.own &&
      name &&
      name !== 'Anonymous' && {
        label: 'Filter this name',
        choose: () => hide({ kind: 'name', value: name }, 'Posts under this name are hidden.'),
      },
    !post.own &&
      trip && {
        label: 'Filter this tripcode',
        choose: () => hide({ kind: 'trip', value: trip }, 'Posts with this tripcode are hidden.'),
      },
    !post.own &&
      posterId && {
        label: 'Filter this ID',
        choose: () =>
          hide({ kind: 'id', value: posterId.text, board: boardOf(board) }, 'Posts with this ID are hidden.'),
      },
  ];
  return items.filter((item) => typeof item === 'object');
}
