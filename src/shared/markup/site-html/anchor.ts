import { parseWebUrl } from '../../links/file-link';
import type { Token } from '../../model/tokens';

/** Whether the URL can be kept as it was written: nothing in it is invisible, broken, or able to disguise it. */
function isPlainUrl(text: string): boolean {
  return !/[\s\p{Cc}\p{Cs}\p{Bidi_Control}]/u.test(text) && parseWebUrl(text) !== undefined;
}

/** The token for an `<a>` element, or its plain text if it has no usable target. */
export function anchorToken(text: string, href: string, base: string | undefined): Token | string {
  const [, board, number] = /^>>(?:>\/([^/\s]{1,58})\/)?(\d{1,15})$/.exec(text) ?? [];
  if (number) {
    const thread = /(?:^|(?:thread|res)\/)(\d{1,15})(?!\d)/.exec(href)?.[1];
    return { type: 'quote', text, number: Number(number), ...(board && { board }), ...(thread && { thread }) };
  }
  // A link that shows its address leads there, whatever redirector the site has put before it.
  if (isPlainUrl(text) && (href.endsWith(text) || href.endsWith(encodeURIComponent(text))))
    return { type: 'link', text, href: text };
  const target = href && parseWebUrl(URL.parse(href, base)?.href ?? '');
  return target && text ? { type: 'link', text, href: isPlainUrl(href) ? href : target.href } : text;
}
