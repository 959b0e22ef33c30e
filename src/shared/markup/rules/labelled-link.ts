import { parseWebUrl } from '../../links/file-link';
import type { Rule } from '../rule';
import { URL_BRACKETS } from './url';

// The label cannot hold a `[`, and the target's length is bounded, so parsing stays linear.
const PLAIN = String.raw`[^\s<>[\]()\p{Cc}\p{Bidi_Control}]`;
const LABELLED = new RegExp(
  String.raw`(?<!!)\[([^[\]\n]+)\]\(((?:${PLAIN}|\(${PLAIN}*\)|${URL_BRACKETS}){1,2000})\)`,
  'iuy',
);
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
