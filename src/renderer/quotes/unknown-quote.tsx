import { useState, type MouseEvent, type ReactNode } from 'react';
import type { TokenOf } from '#shared/model/tokens';
import { messageOf } from '#shared/model/errors';
import { boardOf, type BoardRef } from '#shared/model/refs';
import { ArchivedQuote } from '../archive-sites/archived-quote';
import { call } from '../connection/core';
import { Spinner } from '../controls/icon';
import { showToast } from '../controls/toasts';
import { hrefOfPost } from '../navigation/route';
import { asksForTab, openTab, useRouter } from '../navigation/router';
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

  const [offer, setOffer] = useState<{ archives: string[]; reason: string }>();

  /** Says why the post is not found, beside an offer of its board's archives if there are any. */
  async function fail(reason: string): Promise<void> {
    const archives = board ? [] : await call('archiveSites.list', boardOf(here)).catch(() => []);
    if (archives.length > 0) setOffer({ archives, reason });
    else showToast(reason);
  }

  async function seek(click: MouseEvent): Promise<void> {
    const { route } = useRouter.getState();
    setSeeking(true);
    try {
      const there =
        board === undefined ? here.board : await call('directory.resolve', { alias: board, offline: false });
      const found = await call('post.seek', { site: here.site, board: there, number, thread });
      if (!found)
        await fail(`Post No.${number} cannot be found on ${board ? 'that' : 'this'} board. It may have been purged.`);
      else if (asksForTab(click)) openTab(hrefOfPost(found.thread, found.post.id), click.shiftKey);
      else if (useRouter.getState().route === route) goToPost(found.thread, found.post.id);
    } catch (error) {
      await fail(`Post No.${number} cannot be found. ${messageOf(error)}`);
    } finally {
      setSeeking(false);
    }
  }

  return (
    <>
      <button
        type="button"
        className="quote-link quote-unknown"
        aria-busy={seeking}
        onClick={(click) => (offer ? setOffer(undefined) : seeking || void seek(click))}
        onAuxClick={(click) => asksForTab(click) && !seeking && void seek(click)}
      >
        {text}
        {seeking && <Spinner />}
      </button>
      {offer && <ArchivedQuote wanted={{ ...boardOf(here), number, thread }} {...offer} />}
    </>
  );
}
