import { useEffect, useState } from 'react';
import type { Post } from '#shared/model/post';
import type { BoardRef } from '#shared/model/refs';
import { call, isConnected } from '../connection/core';

/** Whether the post can be edited. The core is asked ahead, so that the menu opens at once, and again when it opens. */
export function useCanEdit(
  { site, board }: BoardRef,
  { id, own, removal, hidden = [] }: Post,
  isMenuOpen: boolean,
): boolean {
  const [answer, setAnswer] = useState(false);
  // A hidden text is not sent to the page, so an edit could not start from it.
  const mayBe = own && !removal && hidden.every((part) => part === 'file') && isConnected();
  useEffect(() => {
    if (mayBe) call('outbox.canEdit', { site, board, postId: id }).then(setAnswer, () => setAnswer(false));
  }, [site, board, id, mayBe, isMenuOpen]);
  return Boolean(mayBe) && answer;
}
