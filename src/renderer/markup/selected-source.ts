/**
 * Turns rendered nodes back into markup where that matters: a spoiler keeps its tags, and a formula becomes its TeX.
 */
function sourceOf(node: Node, range: Range): string {
  if (!range.intersectsNode(node)) return '';
  if (node instanceof Text) {
    return node.data.slice(
      node === range.startContainer ? range.startOffset : 0,
      node === range.endContainer ? range.endOffset : undefined,
    );
  }
  if (!(node instanceof HTMLElement) || node.matches('.code-numbers, .link-host, .quote-go')) return '';
  if (node.dataset.source !== undefined) return node.dataset.source;
  if (node.matches('br')) return '\n';
  const inner = [...node.childNodes].map((child) => sourceOf(child, range)).join('');
  if (node.matches('.spoiler')) return inner.replace(/^.+$/gm, '[spoiler]$&[/spoiler]');
  return node.matches('div, p, pre, header, blockquote') ? `${inner}\n` : inner;
}

/** The selected text, if the selection starts in a post. */
export function selectedSource(): string {
  const selection = getSelection();
  const posts = selection?.anchorNode?.parentElement?.closest('.post')?.parentElement;
  return posts && selection && !selection.isCollapsed ? sourceOf(posts, selection.getRangeAt(0)) : '';
}
