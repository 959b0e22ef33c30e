import { useLayoutEffect, useRef, type ReactNode } from 'react';
import type { MarkupNode } from '#shared/markup/rich/markup-tree';

const HTML = 'http://www.w3.org/1999/xhtml';
const NAMESPACES: Record<string, string> = {
  span: HTML,
  svg: 'http://www.w3.org/2000/svg',
  math: 'http://www.w3.org/1998/Math/MathML',
};

function build(node: MarkupNode, inherited: string): Node | string {
  if (typeof node === 'string') return node;
  const namespace = NAMESPACES[node.tag] ?? inherited;
  const element = document.createElementNS(namespace, node.tag) as Element & ElementCSSInlineStyle;
  for (const [name, value] of Object.entries(node.attributes)) {
    // The content security policy forbids the style attribute, but allows `element.style`.
    if (name === 'style') element.style.cssText = value;
    else element.setAttribute(name, value);
  }
  for (const child of node.children) element.append(build(child, namespace));
  return element;
}

/** Builds the nodes directly in the DOM: they can be thousands and never change, so React need not track them. */
export function Drawn({ nodes }: { nodes: readonly MarkupNode[] }): ReactNode {
  const ref = useRef<HTMLSpanElement>(null);
  useLayoutEffect(() => ref.current?.replaceChildren(...nodes.map((node) => build(node, HTML))), [nodes]);
  return <span ref={ref} />;
}
