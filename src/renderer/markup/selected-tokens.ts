import type { QuotedToken } from '#shared/markup/quote-tokens';
import type { FormulaJob } from '#shared/markup/rich/jobs';

const BREAK: QuotedToken = { type: 'break' };
const formulas = new WeakMap<Element, FormulaJob>();

/** Notes which formula an element shows, since its TeX cannot be read back from what is drawn. */
export function noteFormula(element: Element | null, formula: FormulaJob): void {
  if (element) formulas.set(element, formula);
}

/** The part of the node's text that is selected, and the part before that. */
function textIn(node: Node, range: Range): { before: string; selected: string } {
  const part = new Range();
  part.selectNodeContents(node);
  if (range.compareBoundaryPoints(Range.END_TO_END, part) < 0) part.setEnd(range.endContainer, range.endOffset);
  const upToEnd = part.toString();
  if (range.compareBoundaryPoints(Range.START_TO_START, part) > 0)
    part.setStart(range.startContainer, range.startOffset);
  const selected = part.toString();
  return { before: upToEnd.slice(0, upToEnd.length - selected.length), selected };
}

function codeIn(element: HTMLElement, range: Range): QuotedToken[] {
  const { before, selected } = textIn(element, range);
  if (selected.trim() === '') return [];
  if (!element.matches('pre')) return [{ type: 'code', text: selected, inline: true }];
  // A drag tends to start at a line's first letter, which would leave that line out of step with the next.
  const lineStart = before.slice(before.lastIndexOf('\n') + 1);
  const indent = selected.includes('\n') && lineStart.trim() === '' ? lineStart : '';
  return [{ type: 'code', text: indent + selected, language: element.dataset.language }];
}

function tokensIn(node: Node, range: Range): QuotedToken[] {
  if (!range.intersectsNode(node)) return [];
  if (node instanceof Text) return [{ type: 'text', text: textIn(node, range).selected }];
  if (!(node instanceof HTMLElement) || node.matches('.code-numbers, .link-host, .quote-go, .edit-line')) return [];
  // A part of a formula is no TeX, so the whole is quoted.
  const formula = formulas.get(node);
  if (formula) return textIn(node, range).selected === '' ? [] : [formula, ...(formula.display ? [BREAK] : [])];
  if (node.matches('pre, code')) return codeIn(node, range);
  if (node.matches('br')) return [BREAK];
  const children = [...node.childNodes].flatMap((child) => tokensIn(child, range));
  if (node.matches('.spoiler')) return [{ type: 'spoiler', children }];
  return node.matches('div, p, header, blockquote') ? [...children, BREAK] : children;
}

/** What is selected, as the tokens that it was drawn from, if the selection starts in a post. */
export function selectedTokens(): QuotedToken[] {
  const selection = getSelection();
  const postOf = (node?: Node | null): Element | null | undefined =>
    (node instanceof Element ? node : node?.parentElement)?.closest('.post');
  if (!selection || selection.isCollapsed || !postOf(selection.anchorNode)) return [];
  const range = selection.getRangeAt(0);
  // The walk starts at the post, to find the spoiler or the block around a selection.
  return tokensIn(postOf(range.commonAncestorContainer) ?? range.commonAncestorContainer, range);
}
