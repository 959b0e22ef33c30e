import type { MouseEvent, ReactNode } from 'react';
import type { Place } from '#shared/links/place';
import { parseSiteAddress } from '#shared/links/site-address';
import { toastFailure } from '../controls/toasts';
import { openAddress } from '../navigation/open-address';
import { hrefOf } from '../navigation/route';

/**
 * The board or thread that a link names. A bare path may be a page such as the rules, so a board needs its closing
 * slash.
 */
export function placeOnSite(href: string): Place | undefined {
  try {
    const place = parseSiteAddress(href)?.place;
    return place?.view !== 'index' || href.endsWith('/') ? place : undefined;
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
      href={place && hrefOf(place)}
      title={href}
      onClick={open}
    >
      {text}
    </a>
  );
}
