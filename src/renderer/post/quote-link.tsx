import type { MouseEvent, ReactNode } from 'react';
import { messageOf } from '#shared/model/errors';
import { boardOf, type BoardRef, type ThreadRef } from '#shared/model/refs';
import { call } from '../connection/core';
import { showToast } from '../controls/toasts';
import { hrefOf, placeOf } from '../navigation/route';
import { goToPost } from './highlight';
import type { LinkedPost } from './post-links';

interface QuoteLinkProps {
  /** The thread that holds the quoted post. */
  threadRef: ThreadRef;
  post: LinkedPost;
  text?: string;
  otherThread?: boolean;
}

export function QuoteLink({ threadRef, post, text, otherThread = false }: QuoteLinkProps): ReactNode {
  function follow(event: MouseEvent): void {
    if (event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    goToPost(threadRef, post.id);
  }
  return (
    <a className="quote-link" href={hrefOf(placeOf(threadRef))} onClick={follow}>
      {text ?? `>>${post.number ?? '?'}`}
      {post.id === threadRef.thread && !otherThread && ' (OP)'}
      {post.own && ' (You)'}
      {otherThread && ' (other thread)'}
    </a>
  );
}

/** A quote of a number that no known post has. The post may have arrived by the time it is clicked. */
export function UnknownQuote({ board, number, text }: { board: BoardRef; number: number; text: string }): ReactNode {
  function seek(): void {
    call('post.find', { ...boardOf(board), number }).then(
      (found) => {
        if (found) goToPost(found.thread, found.post.id);
        else showToast(`Post No.${number} cannot be found on this board. It may have been purged.`);
      },
      (error: unknown) => showToast(messageOf(error)),
    );
  }
  return (
    <button type="button" className="quote-link quote-unknown" onClick={seek}>
      {text}
    </button>
  );
}
