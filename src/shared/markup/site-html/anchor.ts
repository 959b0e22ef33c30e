import { parseWebUrl } from '../../links/file-link';
import { LINK_END, type Mark } from './marks';

/** Whether the URL can be kept as it was written: nothing in it is invisible, broken, or able to disguise it. */
function isPlainUrl(text: string): boolean {
  return !/[\s\p{Cc}\p{Cs}\p{Bidi_Control}]/u.test(text) && parseWebUrl(text) !== undefined;
}

/** `>>1` and `>>>/b/1`, and Kusaba's `>>/b/1`. */
const QUOTE = /^>>(?:>?\/([^/\s]{1,58})\/)?(\d{1,15})\/?$/;
/** A slug or `+50` may follow the number. The last match counts, since a board may be in a folder of any name. */
const THREAD = /(?:^(?=\d+(?:[#.]|$))|(?:^|\/)(?:thread|res)\/)(\d{1,15})(?!\d)/g;

/** The marks for an `<a>` element: its plain text if it has no usable target. */
export function anchorMarks(text: string, href: string, base: string | undefined): Mark[] {
  const [, board, number] = QUOTE.exec(text) ?? [];
  if (number) {
    const thread = [...href.matchAll(THREAD)].at(-1)?.[1];
    return [
      { token: { type: 'quote', text, number: Number(number), ...(board && { board }), ...(thread && { thread }) } },
    ];
  }
  // A link that shows its address leads there, whatever redirector the site has put before it. The address is read
  // again as text, since sites take the punctuation after it for part of it.
  if (/^https?:\/\//i.test(text) && !/[\p{Cs}\p{Bidi_Control}]/u.test(text))
    if (href.endsWith(text) || href.endsWith(encodeURIComponent(text))) return [text, LINK_END];
  const target = href && parseWebUrl(URL.parse(href, base)?.href ?? '');
  return [target && text ? { token: { type: 'link', text, href: isPlainUrl(href) ? href : target.href } } : text];
}
