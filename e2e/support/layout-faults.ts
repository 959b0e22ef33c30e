/**
 * Runs in the page, and so uses nothing from outside itself. Describes what is wrong with the layout of the topmost
 * menu or dialog, or else of the whole window.
 */
export function findLayoutFaults(): string[] {
  const CONTROLS = 'a[href], button, input, select, textarea, summary';
  const FIELDS = 'input:not([type=checkbox], [type=radio], [type=range], [type=file]), select, textarea';
  /** Code and formulas keep their lines, and the strips hold any number of items. */
  const SCROLLS_SIDEWAYS = `${FIELDS}, .code-scroll, .math, .tab-strip *, .dump-strip ul, .gallery-strip, .gallery-stage`;
  /** These float over the page by design, as does whatever is fixed or sticky. */
  const FLOATS = '.toasts, .composer-floating, .drop-zone, .address .error-text';
  const LEAST = { field: 80, shortField: 48, button: 14, shortened: 40, line: 90 };
  /** Boxes may meet by this many pixels, since a glyph's box is larger than its ink. */
  const SLACK = 2;

  interface Box {
    left: number;
    right: number;
    top: number;
    bottom: number;
  }
  interface Item {
    node: Element | Text;
    element: Element;
    layer: Element | undefined;
    /** What can be seen of each of its lines. */
    boxes: Box[];
  }

  const root = [...document.querySelectorAll('dialog[open], [role=menu]')].at(-1) ?? document.body;
  const faults = new Set<string>();
  const styleOf = remembered((element) => {
    const { clipPath, position, overflowX, overflowY, textOverflow, maskImage, display, fontSize } =
      getComputedStyle(element);
    return { clipPath, position, overflowX, overflowY, textOverflow, maskImage, display, fontSize };
  });
  const edgeOf = remembered((element) => element.getBoundingClientRect());
  const widthOf = ({ left, right }: Box) => right - left;
  const heightOf = ({ top, bottom }: Box) => bottom - top;
  const shared = (a: Box, b: Box): Box => ({
    left: Math.max(a.left, b.left),
    right: Math.min(a.right, b.right),
    top: Math.max(a.top, b.top),
    bottom: Math.min(a.bottom, b.bottom),
  });

  function remembered<T>(read: (element: Element) => T): (element: Element) => T {
    const known = new Map<Element, T>();
    return (element) => known.get(element) ?? known.set(element, read(element)).get(element)!;
  }

  function nameOf(node: Element | Text): string {
    const element = node instanceof Text ? node.parentElement! : node;
    const label = node instanceof Text ? node.data : (element.ariaLabel ?? element.textContent);
    const near = element.closest('[class]')?.classList[0];
    return `${element.localName} “${label.trim().replace(/\s+/g, ' ').slice(0, 30)}” (.${near})`;
  }

  function isShown(element: Element): boolean {
    if (!element.checkVisibility({ checkOpacity: true, checkVisibilityCSS: true })) return false;
    for (let each: Element | null = element; each; each = each.parentElement)
      if (styleOf(each).clipPath !== 'none') return false;
    return !element.closest('[inert], svg, .katex, option, textarea *');
  }

  function layerOf(element: Element): Element | undefined {
    for (let each: Element | null = element; each; each = each.parentElement)
      if (each.matches(FLOATS) || /fixed|sticky/.test(styleOf(each).position)) return each;
    return undefined;
  }

  /** Cuts a box down to what its ancestors let be seen, and reports a cut that neither an ellipsis nor scrolling makes good. */
  function seenPart(node: Element | Text, whole: Box): Box {
    let box = whole;
    // The space at which a line wraps may hang over the edge.
    const slack = node instanceof Text ? parseFloat(styleOf(node.parentElement!).fontSize) / 2 : SLACK;
    let isScrolled = false;
    let isFolded = node instanceof Text;
    const cut = (by: string) => faults.add(`${nameOf(node)} is cut off by ${by}`);
    const isFixed = (element: Node) => element instanceof Element && styleOf(element).position === 'fixed';
    for (let inner: Node = node; inner.parentElement && !isFixed(inner); inner = inner.parentElement) {
      const outer = inner.parentElement;
      const { overflowX, overflowY, textOverflow, maskImage, display } = styleOf(outer);
      if (display === 'inline' || display === 'contents' || (overflowX === 'visible' && overflowY === 'visible'))
        continue;
      const edge = edgeOf(outer);
      const seen = shared(box, {
        ...(overflowX === 'visible' ? { left: -Infinity, right: Infinity } : { left: edge.left, right: edge.right }),
        ...(overflowY === 'visible' ? { top: -Infinity, bottom: Infinity } : { top: edge.top, bottom: edge.bottom }),
      });
      isScrolled ||= /auto|scroll/.test(overflowX) && outer.matches(SCROLLS_SIDEWAYS);
      isFolded ||= /auto|scroll/.test(overflowY) || maskImage !== 'none';
      if (!isScrolled && widthOf(box) - widthOf(seen) > slack) {
        if (textOverflow !== 'ellipsis') cut(nameOf(outer));
        else if (edge.width < LEAST.shortened)
          faults.add(`${nameOf(node)} is shortened to ${Math.round(edge.width)} px`);
      }
      if (!isFolded && heightOf(box) - heightOf(seen) > SLACK * 2) cut(nameOf(outer));
      // What has only been scrolled out of view is checked too.
      box = /auto|scroll/.test(overflowY) ? { ...seen, top: box.top, bottom: box.bottom } : seen;
      if (widthOf(box) <= 0 || heightOf(box) <= 0) return box;
    }
    if (box.left < -SLACK || box.right > innerWidth + SLACK) cut('the window');
    return box;
  }

  function linesOf(text: Text, from = 0, to = text.length): DOMRect[] {
    const range = new Range();
    range.setStart(text, from);
    range.setEnd(text, to);
    return [...range.getClientRects()].filter(({ width }) => width > 0);
  }

  function checkWrapping(text: Text, lines: DOMRect[]): void {
    // A word is broken only on a line that is shorter than it.
    const mayBreak = lines.slice(0, -1).some(({ width }) => width < 2 * LEAST.line);
    if (!mayBreak) return;
    for (const { 0: word, index } of text.data.matchAll(/(?<!\S)\p{Script=Latin}{2,14}(?=[.,]?(?:\s|$))/gu))
      if (new Set(linesOf(text, index, index + word.length).map(({ top }) => top)).size > 1)
        faults.add(`${nameOf(text)} wraps inside a word`);
    for (const { 0: paragraph, index } of text.data.matchAll(/.{40,}/g)) {
      const inner = linesOf(text, index, index + paragraph.length).slice(1, -1);
      const narrow = inner.filter(({ width }) => width > 8 && width < LEAST.line);
      if (narrow.length > 2 && !text.parentElement!.closest('.catalog-small'))
        faults.add(`${nameOf(text)} is squeezed into a narrow column`);
    }
  }

  function checkSize(control: Element): void {
    const { width, height } = control.getBoundingClientRect();
    let least = control.matches('button:not(.post-number, .scroll-mark)') ? LEAST.button : 0;
    if (control.matches(FIELDS)) least = control.matches('select, [type=number]') ? LEAST.shortField : LEAST.field;
    if (width < least) faults.add(`${nameOf(control)} is only ${Math.round(width)} px wide`);
    const spills = control.scrollWidth > width + SLACK || control.scrollHeight > height + SLACK * 2;
    if (control.matches('button, .button') && styleOf(control).overflowX === 'visible' && spills)
      faults.add(`${nameOf(control)} is smaller than its label`);
  }

  const items: Item[] = [];
  function add(node: Element | Text, element: Element, lines: Box[]): void {
    const boxes = lines.map((line) => seenPart(node, line)).filter((box) => widthOf(box) > 1 && heightOf(box) > 1);
    if (boxes.length > 0) items.push({ node, element, layer: layerOf(element), boxes });
  }

  for (const element of [root, ...root.querySelectorAll('*')].filter(isShown)) {
    const scrolls = /auto|scroll/.test(styleOf(element).overflowX) && element.scrollWidth > element.clientWidth + 1;
    if (scrolls && !element.matches(SCROLLS_SIDEWAYS)) faults.add(`${nameOf(element)} scrolls sideways`);
    if (element.matches(CONTROLS)) checkSize(element);
    if (element.matches(`${CONTROLS}, img, video, audio`)) add(element, element, [...element.getClientRects()]);
    for (const text of element.matches('textarea') ? [] : element.childNodes) {
      if (!(text instanceof Text) || text.data.trim() === '') continue;
      const lines = linesOf(text);
      add(text, element, lines);
      checkWrapping(text, lines);
    }
  }
  if (document.documentElement.scrollWidth > innerWidth) faults.add('the window scrolls sideways');

  function scrollerOf({ node }: Item): Element | null {
    let each = node.parentElement;
    while (each && !/auto|scroll/.test(styleOf(each).overflowY)) each = each.parentElement;
    return each;
  }
  const isPicture = ({ node }: Item) =>
    node instanceof Element && (node.matches('img, video') || node.querySelector('img, .thumbnail, .tile'));
  const meet = (a: Box, b: Box) => widthOf(shared(a, b)) > SLACK && heightOf(shared(a, b)) > SLACK * 2;
  const holds = (a: Box, b: Box) =>
    widthOf(shared(a, b)) >= widthOf(b) - 1 && heightOf(shared(a, b)) >= heightOf(b) - 1;
  /** A badge or a button may lie on a picture, or on a card that is one large link. */
  const carries = (under: Item, over: Item) =>
    (isPicture(under) || (under.node instanceof HTMLAnchorElement && heightOf(under.boxes[0]!) > 60)) &&
    over.boxes.every((box) => holds(under.boxes[0]!, box));

  const spans = items
    .map((item) => ({ item, top: item.boxes[0]!.top, bottom: item.boxes.at(-1)!.bottom }))
    .sort((a, b) => a.top - b.top);
  for (const [index, { item: a, bottom }] of spans.entries())
    for (let next = index + 1; next < spans.length && spans[next]!.top < bottom; next++) {
      const b = spans[next]!.item;
      if (a.layer !== b.layer || !a.boxes.some((one) => b.boxes.some((other) => meet(one, other)))) continue;
      if (
        a.node.contains(b.node) ||
        b.node.contains(a.node) ||
        scrollerOf(a) !== scrollerOf(b) ||
        carries(a, b) ||
        carries(b, a)
      )
        continue;
      faults.add(`${nameOf(a.node)} overlaps ${nameOf(b.node)}`);
    }
  return [...faults];
}
