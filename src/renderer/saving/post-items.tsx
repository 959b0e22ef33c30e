import type { ReactNode } from 'react';
import type { Attachment, HideablePart, Post } from '#shared/model/post';
import { boardOf, type BoardRef } from '#shared/model/refs';
import { call } from '../connection/core';
import { ConfirmDialog } from '../controls/confirm-dialog';
import { toastFailure } from '../controls/toasts';
import type { MenuItem } from '../moderation/menu';

function setHidden(board: BoardRef, post: Post, part: HideablePart, hidden: boolean): void {
  call('archive.hide', { ...boardOf(board), postId: post.id, part, hidden }).catch(toastFailure);
}

export function blockableFile({ files }: Post): Attachment | undefined {
  return files.find(({ kind, opaque, blocked }) => (kind !== 'link' || opaque) && !blocked);
}

export function hidingItems(board: BoardRef, post: Post): MenuItem[] {
  const has = {
    post: !post.hidden?.includes('post'),
    text: Boolean(post.text || post.subject),
    file: post.files.length > 0,
  };
  return (['post', 'text', 'file'] as const)
    .filter((part) => has[part])
    .map((part) => ({ label: `Hide ${part}`, choose: () => setHidden(board, post, part, true) }));
}

/** One line, with a Show button, in place of each part of a post that the user has hidden. */
export function HiddenPartsNotice({ board, post }: { board: BoardRef; post: Post }): ReactNode {
  const parts = post.hidden?.includes('post') ? (['post'] as const) : post.hidden;
  return parts?.map((part) => (
    <p key={part} className="post-text post-removal">
      You have hidden {part === 'post' ? 'this post' : `its ${part}`}.{' '}
      <button type="button" className="text-button" onClick={() => setHidden(board, post, part, false)}>
        Show {part}
      </button>
    </p>
  ));
}

export function BlockDialog({ file, onClose }: { file: Attachment; onClose: () => void }): ReactNode {
  const block = (): Promise<null> => call('archive.block', { id: file.id });
  return (
    <ConfirmDialog
      title="Delete this file for good?"
      confirm="Delete and block"
      destructive
      action={block}
      onClose={onClose}
    >
      <p>
        It is deleted from every thread on this computer, and the same file is refused wherever it is posted again. This
        cannot be undone.
      </p>
    </ConfirmDialog>
  );
}
