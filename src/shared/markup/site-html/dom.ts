import type { DefaultTreeAdapterTypes as Html } from 'parse5';

export const BLOCKS = /^(?:p|div|blockquote|li|ul|ol|dl|dt|dd|table|caption|tr|h[1-6]|hr|center|details|summary)$/;
export const UNSEEN = /^(?:script|style|template)$/;

export function attribute({ attrs }: Html.Element, wanted: string): string {
  return attrs.find(({ name }) => name === wanted)?.value ?? '';
}

export function classesOf(element: Html.Element): string[] {
  return attribute(element, 'class').split(/\s+/);
}

/** Each visible node in reading order, and each element again at its end. Tags may be nested too deep for recursion. */
export function* walk(root: Html.ChildNode): Generator<Html.ChildNode | { end: Html.Element }> {
  const ahead: (Html.ChildNode | { end: Html.Element })[] = [root];
  for (let step = ahead.pop(); step; step = ahead.pop()) {
    if ('tagName' in step && UNSEEN.test(step.tagName)) continue;
    yield step;
    if (!('tagName' in step)) continue;
    ahead.push({ end: step });
    for (const child of step.childNodes.toReversed()) ahead.push(child);
  }
}

export function elementsIn(root: Html.Element): Html.Element[] {
  return [...walk(root)].filter((step) => 'tagName' in step);
}

/** The text under a node. `around` gives what to write on each side of an element, from the text just before it. */
export function textOf(root: Html.ChildNode, around?: (element: Html.Element, before: string) => string): string {
  const parts: string[] = [];
  const closers: string[] = [];
  let isAfterBreak = false;
  for (const step of walk(root)) {
    let part = '';
    // PHP's nl2br keeps the newline after the `<br>` that it adds.
    if ('value' in step) part = isAfterBreak ? step.value.replace(/^\n/, '') : step.value;
    else if ('tagName' in step) closers.push((part = around?.(step, parts.at(-1) ?? '') ?? ''));
    else if ('end' in step) {
      const endsLine = step.end !== root && BLOCKS.test(step.end.tagName);
      part = (closers.pop() ?? '') + (endsLine || step.end.tagName === 'br' ? '\n' : '');
    }
    if (part) parts.push(part);
    isAfterBreak = 'end' in step && step.end.tagName === 'br';
  }
  return parts.join('');
}
