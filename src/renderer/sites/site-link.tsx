import type { MouseEvent, ReactNode } from 'react';
import type { Place } from '#shared/links/place';
import { parseSiteAddress } from '#shared/links/site-address';
import { toastFailure } from '../controls/toasts';
import { openAddress } from '../navigation/open-address';
import { hrefOf, hrefOfPost } from '../navigation/route';

/** How a link to a board's index ends. A bare path may be another page, such as the rules. */
const INDEX_PATH = /\/(?:|\d{1,2}|(?:index|wakaba|board|\d{1,3})\.html?)$/;

/** The board or thread that a link names. */
export function placeOnSite(href: string): Place | undefined {
  try {
    const place = parseSiteAddress(href)?.place;
    return place?.view !== 'index' || INDEX_PATH.test(href.replace(/[?#].*/s, '')) ? place : undefined;
  } catch {
    return undefined;
  }
}

/** A link to a board or a thread of an added site, which opens in the app. */
export function SiteLink({ text, href }: { text: string; href: string }): ReactNode {
  const place = placeOnSite(href);
  function open(event: MouseEvent): void {
    if (event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    openAddress(href).catch(toastFailure);
  }
  return (
    <a
      className={text.startsWith('>>') ? 'quote-link' : undefined}
      href={place && (place.view === 'thread' ? hrefOfPost(place, parseSiteAddress(href)?.postId) : hrefOf(place))}
      title={href}
      onClick={open}
    >
      {text}
    </a>
  );
}
