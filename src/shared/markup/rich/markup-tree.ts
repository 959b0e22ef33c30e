/** Markup that highlight.js or KaTeX made, as plain data. A string is text. */
export type MarkupNode = string | MarkupElement;

export interface MarkupElement {
  tag: string;
  attributes: Record<string, string>;
  children: MarkupNode[];
}

const ALLOWED_TAGS = new Set(
  `span svg path line math semantics annotation menclose mfrac mi mn mo mover mpadded mphantom mroot mrow mspace msqrt
   mstyle msub msubsup msup mtable mtd mtext mtr munder munderover`.split(/\s+/),
);
/** The attributes that could run script, load something, or shadow one of the page's own elements. */
const REFUSED_ATTRIBUTE = /^on|href$|^src|^id$|^name$/i;
/** Browsers lay out recursively, and crash on a few thousand levels. */
const MOST_LEVELS = 200;
const PIECE = /<(\/?)([a-z]+)([^<>]*)>|[^<]+/gy;
const ATTRIBUTE = /([\w:-]+) ?= ?(?:"([^"]*)"|'([^']*)')/g;
const ENTITIES: Record<string, string> = { '&amp;': '&', '&lt;': '<', '&gt;': '>', '&quot;': '"', '&#x27;': "'" };

function unescape(text: string): string {
  return text.replace(/&(?:amp|lt|gt|quot|#x27);/g, (entity) => ENTITIES[entity] ?? entity);
}

function readAttributes(text: string): Record<string, string> {
  const attributes = [...text.matchAll(ATTRIBUTE)].map(
    ([, name = '', double, single]) => [name, unescape(double ?? single ?? '')] as const,
  );
  const refused = attributes.find(([name, value]) => REFUSED_ATTRIBUTE.test(name) || /url\s*\(/i.test(value));
  if (refused) throw new Error(`It needs the attribute ${refused[0]}, which is not allowed.`);
  return Object.fromEntries(attributes);
}

/**
 * Parses the well-formed markup that highlight.js and KaTeX write, and throws at anything but their usual tags. Both
 * renderers build from the result, so even a bug in a library cannot put a post's own HTML on a page.
 */
export function readMarkup(markup: string): { nodes: MarkupNode[]; elements: number } {
  const nodes: MarkupNode[] = [];
  const open = [nodes];
  let elements = 0;
  for (const [piece, slash, tag, rest = ''] of markup.matchAll(PIECE)) {
    const siblings = open.at(-1) ?? nodes;
    if (tag === undefined) siblings.push(unescape(piece));
    else if (!ALLOWED_TAGS.has(tag)) throw new Error(`It needs the element ${tag}, which is not allowed.`);
    else if (slash) open.pop();
    else {
      const element: MarkupElement = { tag, attributes: readAttributes(rest), children: [] };
      siblings.push(element);
      elements++;
      if (!rest.endsWith('/')) open.push(element.children);
      if (open.length > MOST_LEVELS) throw new Error('It is nested too deeply.');
    }
  }
  return { nodes, elements };
}
