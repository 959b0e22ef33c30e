import { parseWebUrl } from '../../links/file-link';
import type { Rule } from '../rule';

/** Direction marks end a URL too: inside one they could make it read as another. */
const URL_END = /[\s<>[\]\p{Cc}\p{Bidi_Control}]/gu;
const PUNCTUATION = '.,;:!?"\'';

/** Leaves out the punctuation of the sentence around the URL, and a bracket that was opened before it. */
function trimEnd(candidate: string): string {
  let strayBrackets = candidate.includes(')') ? candidate.split(')').length - candidate.split('(').length : 0;
  let end = candidate.length;
  while (PUNCTUATION.includes(candidate.charAt(end - 1)) || (candidate[end - 1] === ')' && strayBrackets-- > 0)) end--;
  return candidate.slice(0, end);
}

export const url: Rule = {
  starts: ['http://', 'https://'],
  read(source, at, builder) {
    // A URL must not swallow the `**` that ends the spoiler around it.
    const closers = builder.openAt(at).map(({ closer }) => source.find(closer, at));
    const end = Math.min(source.find(URL_END, at), ...closers);
    const text = trimEnd(source.text.slice(at, end));
    return parseWebUrl(text) ? builder.add({ type: 'link', text, href: text }, at, at + text.length) : at + text.length;
  },
};
