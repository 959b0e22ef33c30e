import { parseFragment, type DefaultTreeAdapterTypes as Html } from 'parse5';
import type { Dialect } from '../rule';
import { crossLink } from '../rules/cross-link';
import { lineBreak } from '../rules/line-break';
import { taggedMath } from '../rules/math';
import { quote } from '../rules/quote';
import { url } from '../rules/url';
import { MAX_DEPTH } from '../token-builder';
import { tokenize } from '../tokenize';
import type { Style, Token } from '../../model/tokens';
import { LIMITS } from '../../model/limits';
import { anchorToken } from './anchor';

/** The rules for markup that imageboards leave in their HTML as it was typed. */
const TYPED: Dialect = [lineBreak, taggedMath, crossLink, quote, url];

const STYLES = new Map<string, Style>(
  Object.entries({
    b: 'bold',
    strong: 'bold',
    i: 'italic',
    em: 'italic',
    u: 'underline',
    del: 'strike',
    strike: 'strike',
    blockquote: 'quote',
  } as const),
);
const BLOCKS = /^(?:p|div|li|tr|ul|ol|table|h[1-6]|hr)$/;
const UNSEEN = /^(?:script|style|template)$/;
const ENTITIES: Record<string, string> = { '&gt;': '>', '&lt;': '<', '&amp;': '&', '&quot;': '"', '&#039;': "'" };

/** A string is text that has yet to be searched for formulas and links. */
type Piece = string | Token;

function attribute({ attrs }: Html.Element, wanted: string): string {
  return attrs.find(({ name }) => name === wanted)?.value ?? '';
}

/** The text under a node, collected without recursion, since the tags may be nested thousands deep. */
function textOf(root: Html.ChildNode): string {
  let text = '';
  for (const ahead = [root]; ahead.length > 0;) {
    const node = ahead.pop();
    if (node && 'value' in node) text += node.value;
    else if (node?.nodeName === 'br') text += '\n';
    else if (node && 'childNodes' in node && !UNSEEN.test(node.tagName))
      for (const child of node.childNodes.toReversed()) ahead.push(child);
  }
  return text;
}

function codeOf(element: Html.Element, classes: string[]): Token {
  const language = classes.map((name) => /^lang(?:uage)?-([\w+#-]{1,30})$/.exec(name)?.[1]).find(Boolean);
  const text = textOf(element).replace(/\n$/, '');
  // vichan escapes the code of its own tags twice.
  const plain = classes.includes('code')
    ? text.replace(/&(?:gt|lt|amp|quot|#039);/g, (entity) => ENTITIES[entity] ?? entity)
    : text;
  return { type: 'code', text: plain, ...(language && { language: language.toLowerCase() }) };
}

function holderOf({ tagName }: Html.Element, classes: string[]): ((children: Token[]) => Token) | undefined {
  if (tagName === 's' || classes.includes('spoiler')) return (children) => ({ type: 'spoiler', children });
  // Old 4chan wraps its quote links in the same class as greentext.
  if (classes.includes('quote'))
    return (children) =>
      children.length === 1 && children[0]?.type === 'quote' ? children[0] : { type: 'greentext', children };
  if (classes.includes('heading')) return (children) => ({ type: 'heading', children });
  const style = STYLES.get(tagName);
  return style && ((children) => ({ type: 'style', style, children }));
}

function piecesOf(node: Html.ChildNode, depth: number, base: string | undefined): Piece[] {
  if ('value' in node) return [node.value];
  if (!('tagName' in node) || UNSEEN.test(node.tagName)) return [];
  const { tagName } = node;
  const classes = attribute(node, 'class').split(/\s+/);
  if (tagName === 'br') return ['\n'];
  if (tagName === 'img') return [attribute(node, 'alt')];
  if (tagName === 'pre') return [codeOf(node, classes)];
  if (tagName === 'code') return [{ type: 'code', text: textOf(node), inline: true }];
  if (tagName === 'a') return [anchorToken(textOf(node), attribute(node, 'href'), base)];
  // Content nested too deep to convert may hold a spoiler, so all of it becomes one.
  if (depth >= MAX_DEPTH - 1) return [{ type: 'spoiler', children: toTokens([textOf(node)]) }];
  const inner = node.childNodes.flatMap((child) => piecesOf(child, depth + 1, base));
  const wrap = holderOf(node, classes);
  const pieces = wrap && inner.length > 0 ? [wrap(toTokens(inner))] : inner;
  return BLOCKS.test(tagName) ? [...pieces, '\n'] : tagName === 'td' || tagName === 'th' ? [...pieces, ' '] : pieces;
}

function toTokens(pieces: readonly Piece[]): Token[] {
  const runs: Piece[] = [];
  for (const piece of pieces) {
    const last = runs.at(-1);
    if (typeof piece === 'string' && typeof last === 'string') runs[runs.length - 1] = last + piece;
    else runs.push(piece);
  }
  return runs.flatMap((run) => (typeof run === 'string' ? tokenize(run, TYPED) : run));
}

/** Limits the HTML's length and its tags, because parse5's time grows with the square of the nesting. */
function withinLimits(html: string): string {
  const whole = html.slice(0, LIMITS.commentCharacters);
  const tags = whole.match(/<(?!w?br\b|\/)/gi)?.length ?? 0;
  return tags <= LIMITS.commentTags ? whole : whole.replace(/<(?!br\b)[^<>]*>/gi, '').replace(/<(?!br\b)/gi, '&lt;');
}

/** The `chan-html` dialect: a post as 4chan or vichan sends it. `base` is the page that its links start from. */
export function htmlToTokens(html: string, base?: string): Token[] {
  const tokens = toTokens(parseFragment(withinLimits(html)).childNodes.flatMap((node) => piecesOf(node, 0, base)));
  while (tokens.at(-1)?.type === 'break') tokens.pop();
  return tokens;
}

/** For a subject or a name, which are escaped and hold no tags. */
export function htmlToText(html: string): string {
  return /[&<]/.test(html)
    ? parseFragment(html.replace(/<wbr\s*\/?>/gi, '').replaceAll('<', '&lt;'))
        .childNodes.map(textOf)
        .join('')
    : html;
}
