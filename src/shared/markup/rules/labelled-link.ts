import { parseWebUrl } from '../../links/file-link';
import type { Rule } from '../rule';

// Neither the label nor the target can hold a `[`, so no text is scanned twice and parsing stays linear.
const PLAIN = String.raw`[^\s<>[\]()\p{Cc}\p{Bidi_Control}]`;
const LABELLED = new RegExp(String.raw`(?<!!)\[([^[\]\n]+)\]\(((?:${PLAIN}|\(${PLAIN}*\)){1,2000})\)`, 'uy');
/** To a browser, `//host` and `/\host` are other sites. */
const ROUTE = /^#?\/(?![/\\])/;

export function isWebLink(href: string): boolean {
  return /^https?:\/\//i.test(href) && parseWebUrl(href) !== undefined;
}

/** `[label](target)` */
export const labelledLink: Rule = {
  starts: ['['],
  read(source, at, builder) {
    const [whole = '', text = '', href = ''] = source.match(LABELLED, at) ?? [];
    if (!text.trim() || !(ROUTE.test(href) || isWebLink(href))) return undefined;
    return builder.add({ type: 'link', text, href }, at, at + whole.length);
  },
};
