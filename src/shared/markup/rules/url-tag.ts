import type { Rule } from '../rule';
import { isWebLink } from './labelled-link';
import { URL_BRACKETS } from './url';

/** The number of brackets is bounded, so that parsing stays linear. */
const withBrackets = (plain: string): string => `${plain}+(?:${URL_BRACKETS}${plain}*){0,50}`;
const TARGET = withBrackets(String.raw`[^\s[\]]`);
const LABEL = withBrackets(String.raw`[^[\]\n]`);
const URL_TAG = new RegExp(String.raw`\[url(?:=(${TARGET}))?\](${LABEL})\[\/url\]`, 'iuy');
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
