import { parseWebUrl } from '../../links/file-link';
import type { Rule } from '../rule';
import type { Source } from '../source';

/** Direction marks end a URL too: inside one they could make it read as another. */
const NEVER = String.raw`\s<>[\]\p{Cc}\p{Bidi_Control}`;
/**
 * The stops, brackets and quotes of other scripts, which no space follows in Chinese or Japanese. The marks that join
 * the words of a title, such as `・`, `＝`, `–` and the apostrophe in `L’eau`, are part of an address.
 */
const SENTENCE_MARK = String.raw`(?![!-~]|(?<=\p{sc=Latin})’\p{sc=Latin})[\p{Term}\p{Ps}\p{Pe}\p{Pi}\p{Pf}…‥—―＜＞＂＇｜※︐-︙]`;
const URL_END = new RegExp(`[${NEVER}]|${SENTENCE_MARK}`, 'gu');
const PUNCTUATION = '.,;:!?"\'・･～〜';

const PAIR = String.raw`\[(?!\/)(?:[^${NEVER}]|\[(?!\/|spoiler\])[^${NEVER}]{0,200}\]){0,200}\]`;
/** Before `=`, a word such as `[code]` is part of a parameter's name, as in `a[code][0]=`. */
const TAG = String.raw`\[(?:spoiler|code|math|eqn|[bius]|quote|url|color|size|red|green|blue)(?:=|\](?!(?:\[\w{0,50}\]){0,9}=))`;
/** A pair of square brackets that can be part of an address: it is not a tag, nor the label of a link. */
export const URL_BRACKETS = String.raw`(?!${TAG})${PAIR}(?!\()`;
const BRACKETS = new RegExp(URL_BRACKETS, 'iuy');
const QUERY_START = /[?#]/g;
const MORE_PATH = /[\w/%-]|\.\w/y;

/** Where the URL's characters end. In a path, brackets after its last word are a footnote's, as in `/tea[1]`. */
function endOf(source: Source, at: number, limit: number): number {
  const query = source.find(QUERY_START, at);
  let end = source.find(URL_END, at);
  while (end < limit && source.text[end] === '[' && source.match(BRACKETS, end)) {
    const after = BRACKETS.lastIndex;
    const belongs = query < end || /[/@]/.test(source.text.charAt(end - 1)) || source.match(MORE_PATH, after);
    if (after > limit || !belongs) break;
    end = source.find(URL_END, after);
  }
  return Math.min(end, limit);
}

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
    const text = trimEnd(source.text.slice(at, endOf(source, at, Math.min(source.text.length, ...closers))));
    return parseWebUrl(text) ? builder.add({ type: 'link', text, href: text }, at, at + text.length) : at + text.length;
  },
};
