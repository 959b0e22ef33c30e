import { useEffect } from 'react';
import type { ThreadRef } from '#shared/model/refs';
import { call, reportUnlessDisconnected } from '../connection/core';
import { placeOf } from '../navigation/route';
import { isShowing, redirect } from '../navigation/router';
import { showPost } from '../post/highlight';

/**
 * Redirects from a missing thread to where its post really is. A link may name a reply, or a code that now means
 * another board.
 */
export function useRelocation({ site, board, thread }: ThreadRef, isMissing: boolean): void {
  useEffect(() => {
    if (!isMissing) return;
    const ref = { site, board, thread };
    call('post.locate', ref)
      .then((found) => {
        if (!found || !isShowing(ref)) return;
        redirect(placeOf(found));
        showPost(thread);
      })
      .catch(reportUnlessDisconnected);
  }, [site, board, thread, isMissing]);
}
