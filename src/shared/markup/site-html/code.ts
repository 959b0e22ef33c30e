import type { DefaultTreeAdapterTypes as Html } from 'parse5';
import type { Token } from '../../model/tokens';
import { attribute, classesOf, elementsIn, textOf } from './dom';
import { cover } from './marks';
import { typedFor } from './wrappers';

const ENTITIES: Record<string, string> = { '&gt;': '>', '&lt;': '<', '&amp;': '&', '&quot;': '"', '&#039;': "'" };

/** Kusaba marks its code only by a style. */
function isCodeBlock(element: Html.Element): boolean {
  const style = attribute(element, 'style');
  return element.tagName === 'pre' || (/white-space: ?pre\b/.test(style) && style.includes('monospace'));
}

export function isCode(element: Html.Element): boolean {
  return element.tagName === 'code' || isCodeBlock(element);
}

/** One token for the code, however many tags the site has wrapped it in or put inside it. */
export function codeToken(root: Html.Element, undoTypography: (text: string) => string): Token {
  const elements = elementsIn(root);
  const classes = elements.filter(isCode).flatMap(classesOf);
  const language = classes.map((name) => /^lang(?:uage)?-([\w+#-]{1,30})$/.exec(name)?.[1]).find(Boolean);
  let hasSpoiler = false;
  const written = textOf(root, (element, before) => {
    const typed = typedFor(element, before);
    hasSpoiler ||= !typed && (element.tagName === 's' || classesOf(element).includes('spoiler'));
    return typed;
  }).replace(/\n$/, '');
  // vichan escapes the code of its own tags twice, and leaves it alone otherwise.
  const text = classes.includes('code')
    ? written.replace(/&(?:gt|lt|amp|quot|#039);/g, (entity) => ENTITIES[entity] ?? entity)
    : undoTypography(written);
  const token: Token =
    elements.some(isCodeBlock) || text.includes('\n')
      ? { type: 'code', text, ...(language && { language: language.toLowerCase() }) }
      : { type: 'code', text, inline: true };
  return hasSpoiler ? cover([token]) : token;
}
