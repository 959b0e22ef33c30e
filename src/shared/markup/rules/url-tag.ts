import type { Rule } from '../rule';
import { isWebLink } from './labelled-link';

const URL_TAG = /\[url(?:=([^\s[\]]+))?\]([^[\]\n]+)\[\/url\]/iy;
const UNSAFE = /[\s<>\p{Cc}\p{Bidi_Control}]/u;

/** `[url]address[/url]` and `[url=address]label[/url]` */
export const urlTag: Rule = {
  starts: ['['],
  read(source, at, builder) {
    const [whole = '', given, text = ''] = source.match(URL_TAG, at) ?? [];
    const href = given?.replace(/^"(.*)"$/, '$1') ?? text.trim();
    if (!text.trim() || UNSAFE.test(href) || !isWebLink(href)) return undefined;
    return builder.add({ type: 'link', text, href }, at, at + whole.length);
  },
};
