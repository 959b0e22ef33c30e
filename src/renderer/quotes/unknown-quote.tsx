import { useState, type ReactNode } from 'react';
import type { TokenOf } from '#shared/model/tokens';
import { messageOf } from '#shared/model/errors';
import type { BoardRef } from '#shared/model/refs';
import { call } from '../connection/core';
import { Spinner } from '../controls/icon';
import { showToast } from '../controls/toasts';
import { useRouter } from '../navigation/router';
import { goToPost } from '../post/highlight';

/**
 * A quote of a post that is not stored. Its board is searched only on a click, so that a post cannot trigger a fetch.
 */
export function UnknownQuote({
  here,
  token: { text, number, board, thread },
}: {
  here: BoardRef;
  token: TokenOf<'quote'>;
}): ReactNode {
  const [seeking, setSeeking] = useState(false);

  async function seek(): Promise<void> {
    const { route } = useRouter.getState();
    setSeeking(true);
    try {
      const there =
        board === undefined ? here.board : await call('directory.resolve', { alias: board, offline: false });
      const found = await call('post.seek', { site: here.site, board: there, number, thread });
      if (!found)
        showToast(`Post No.${number} cannot be found on ${board ? 'that' : 'this'} board. It may have been purged.`);
      else if (useRouter.getState().route === route) goToPost(found.thread, found.post.id);
    } catch (error) {
      showToast(`Post No.${number} cannot be found. ${messageOf(error)}`);
    } finally {
      setSeeking(false);
    }
  }

  return (
    <button
      type="button"
      className="quote-link quote-unknown"
      aria-busy={seeking}
      onClick={() => seeking || void seek()}
    >
      {text}
      {seeking && <Spinner />}
    </button>
  );
}
