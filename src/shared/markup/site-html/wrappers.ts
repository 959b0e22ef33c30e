import type { DefaultTreeAdapterTypes as Html } from 'parse5';
import type { Style, Token } from '../../model/tokens';
import { attribute, classesOf } from './dom';
import { cover, type Wrapper } from './marks';

/** Each pattern is tried on an element written as `tag .class .class {style}`. */
const STYLES: [Style, RegExp][] = [
  ['quote', /^blockquote |^table .*\.exif /],
  ['red', /\.(?:banned|public_ban|mu-r) |[{;]color:(?:red|#f00|#ff0000)\b/],
  ['green', /\.mu-g /],
  ['blue', /\.mu-b /],
  ['bold', /^(?:b|strong|th) |\.(?:banned|public_ban|mu-s) /],
  ['italic', /^(?:i|em) |\.mu-i /],
  ['underline', /^u |\.underline |^span .*(?:border-bottom:|text-decoration:underline)/],
  ['strike', /^(?:s|del|strike) |\.strikethrough |text-decoration:line-through/],
];
/** `**` straight after one of these is a power or a dual, as in `a**2` and `V^{**}`, and was not meant as a spoiler. */
const BEFORE_STARS = /(?:[\p{L}\d^)}]|\^\{)$/u;

function signatureOf(element: Html.Element): string {
  const classes = classesOf(element).map((name) => `.${name} `);
  const style = `${attribute(element, 'style')};color:${attribute(element, 'color')}`;
  return `${element.tagName} ${classes.join('')}{${style.replace(/\s/g, '').toLowerCase()}}`;
}

function parentOf({ parentNode }: Html.Element): Html.Element | undefined {
  return parentNode && 'tagName' in parentNode ? parentNode : undefined;
}

/** 8chan and its forks put each line in a paragraph of its own. */
export function isBodyLine(element: Html.Element | undefined): boolean {
  return element !== undefined && classesOf(element).includes('body-line');
}

/** `<s>` is a spoiler on 4chan, and struck text on 8chan. */
function isSpoiler(element: Html.Element): boolean {
  return classesOf(element).includes('spoiler') || (element.tagName === 's' && !isBodyLine(parentOf(element)));
}

/** What the poster typed to make the site write this element. `before` is the text just before it. */
export function typedFor(element: Html.Element, before: string): string {
  if (classesOf(element).includes('spoiler')) return BEFORE_STARS.test(before.slice(-2)) ? '**' : '';
  if (element.tagName !== 'em' && element.tagName !== 'strong') return '';
  const parent = parentOf(element);
  const isWakaba = /^(?:p|li|blockquote)$/.test(parent?.tagName ?? '') && !isBodyLine(parent);
  const [italic, bold] = !isWakaba ? ["''", "'''"] : /\^\{?$/.test(before.slice(-2)) ? ['*', '**'] : ['_', '__'];
  return element.tagName === 'em' ? italic : bold;
}

/** Old 4chan and FoolFuuka wrap a line that is only a quote link in the class of greentext. */
function greenLine(children: Token[]): Token {
  const [only] = children;
  const isQuote = children.length === 1 && only && 'text' in only && only.type !== 'text' && only.text.startsWith('>>');
  return isQuote ? only : { type: 'greentext', children };
}

/** The tokens that an element wraps its content in, outermost first. */
export function wrappersOf(element: Html.Element, before: string): Wrapper[] {
  const typed = typedFor(element, before);
  if (isSpoiler(element)) return [{ wrap: cover, typed, hides: true }];
  const signature = signatureOf(element);
  if (/\.(?:quote|unkfunc|greentext) /.test(signature)) return [{ wrap: greenLine }];
  if (signature.includes('.heading ')) return [{ wrap: (children) => ({ type: 'heading', children }) }];
  return STYLES.filter(([, pattern]) => pattern.test(signature)).map(([style], index) => ({
    wrap: (children) => ({ type: 'style', style, children }),
    typed: index === 0 ? typed : '',
  }));
}
