import { parseFragment, type DefaultTreeAdapterTypes as Html } from 'parse5';
import { MAX_DEPTH } from '../token-builder';
import { anchorMarks } from './anchor';
import { codeToken, isCode } from './code';
import { attribute, BLOCKS, classesOf, textOf, UNSEEN } from './dom';
import { LineWriter } from './line-writer';
import { cover, type Mark } from './marks';
import { isBodyLine, wrappersOf } from './wrappers';

export interface Page {
  /** The address that the post's links start from. */
  base: string | undefined;
  undoTypography(text: string): string;
}

/** What the elements around a node decide for it. */
interface Place {
  elements: number;
  wrappers: number;
  lists: number;
  cellGap: string;
}

const MOST_ELEMENTS_DEEP = 64;
/** The only text that a parser leaves directly in these is white space. */
const TABLE_PARTS = /^t(?:able|head|body|foot|r)$/;

/** FoolFuuka sends a formula as a script for MathJax, with its escapes and tags still in it. Old 4chan used a class. */
function formulaOf(element: Html.Element): Mark | undefined {
  const type = attribute(element, 'type');
  const isScript = element.tagName === 'script' && type.startsWith('math/tex');
  if (!isScript && !classesOf(element).includes('math')) return undefined;
  const source = element.childNodes.map((node) => ('value' in node ? node.value : '')).join('');
  const text = textOf(
    isScript ? { ...element, tagName: 'span', childNodes: parseFragment(source).childNodes } : element,
  );
  const display = type.includes('mode=display') || element.tagName === 'div';
  return text.trim() ? { token: { type: 'math', text, display } } : undefined;
}

/** 4chan's "Click here to show/hide" for the EXIF table, which is always shown here. */
function isExifSwitch(element: Html.Element): boolean {
  return classesOf(element).includes('abbr') && textOf(element).startsWith('[EXIF data');
}

/** The marks of an element whose content is not read as markup. */
function leafMarks(element: Html.Element, page: Page): Mark[] | undefined {
  const formula = formulaOf(element);
  if (formula) return [formula];
  if (UNSEEN.test(element.tagName)) return [];
  if (isCode(element)) return [{ token: codeToken(element, page.undoTypography) }];
  if (element.tagName === 'a') return anchorMarks(textOf(element), attribute(element, 'href'), page.base);
  return element.tagName === 'img' ? [attribute(element, 'alt')] : undefined;
}

function readChildren(parent: Html.ParentNode, place: Place, page: Page, writer: LineWriter): void {
  let previous: Html.Element | undefined;
  let items = 0;
  for (const node of parent.childNodes) {
    if ('value' in node && !TABLE_PARTS.test(parent.nodeName)) writer.text(node.value);
    if (!('tagName' in node)) continue;
    if (isExifSwitch(node) || (node.tagName === 'br' && previous && isExifSwitch(previous))) {
      previous = node;
      continue;
    }
    const isCell = /^t[dh]$/.test(node.tagName);
    if (node.tagName === 'li')
      writer.setPrefix('  '.repeat(Math.max(0, place.lists - 1)) + (parent.nodeName === 'ol' ? `${++items}. ` : '• '));
    else if (isCell && previous) writer.setPrefix(place.cellGap);
    // Wakaba makes two paragraphs of lines that have an empty line between them.
    else if (node.tagName === 'p' && previous?.tagName === 'p' && !isBodyLine(node)) writer.edge(2);
    readElement(node, place, page, writer);
    if (isCell || node.tagName === 'li') writer.setPrefix('');
    previous = node;
  }
}

function readElement(element: Html.Element, place: Place, page: Page, writer: LineWriter): void {
  const { tagName } = element;
  if (tagName === 'br') return writer.lineBreak();
  const leaf = leafMarks(element, page);
  if (leaf) return leaf.filter(Boolean).forEach((mark) => writer.content(mark));

  const classes = classesOf(element);
  const wrappers = wrappersOf(element, writer.before);
  const inner: Place = {
    elements: place.elements + 1,
    wrappers: place.wrappers + wrappers.length,
    lists: place.lists + Number(tagName === 'ul' || tagName === 'ol'),
    cellGap: classes.includes('exif') ? ': ' : place.cellGap,
  };
  // Content nested too deep to convert may hold a spoiler, so all of it becomes one.
  if (inner.wrappers >= MAX_DEPTH || inner.elements > MOST_ELEMENTS_DEEP)
    return writer.content({ token: cover([{ type: 'text', text: textOf(element) }]) });

  const isBlock = BLOCKS.test(tagName) || classes.includes('public_ban');
  const marksBefore = writer.marks.length;
  if (isBlock) writer.edge();
  for (const wrapper of wrappers) writer.open({ open: wrapper });
  readChildren(element, inner, page, writer);
  for (const wrapper of wrappers.toReversed()) writer.close({ close: wrapper });
  if (isBodyLine(element)) return writer.marks.length === marksBefore ? writer.lineBreak() : writer.finishLine();
  if (isBlock) writer.edge();
}

export function readMarks(html: string, page: Page): Mark[] {
  const writer = new LineWriter();
  readChildren(parseFragment(html), { elements: 0, wrappers: 0, lists: 0, cellGap: ' | ' }, page, writer);
  return writer.marks;
}
