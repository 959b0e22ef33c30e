/**
 * Runs in the page, and so uses nothing from outside itself. Describes each control, and each selected or current
 * item, whose text or icon has a contrast under 4.5:1 in one of the themes, at rest or under the pointer.
 */
export function findContrastFaults(themes: readonly string[]): string[] {
  const STATEFUL = 'a[href], button, summary, label, [aria-current], [aria-selected], .is-selected';
  type Colour = [red: number, green: number, blue: number, alpha: number];

  function parse(css: string): Colour {
    const [red = 0, green = 0, blue = 0, alpha = 1] = css.match(/[\d.]+(?:e-\d+)?/g)!.map(Number);
    const scale = css.startsWith('color(srgb') ? 1 : 255;
    return [red / scale, green / scale, blue / scale, alpha];
  }

  /** The colour as it is drawn in the element: over the backgrounds behind it, and through their filters. */
  function drawnIn(element: Element | null, colour: Colour): Colour {
    if (!element) return colour;
    const { backgroundColor, filter } = getComputedStyle(element);
    const behind = parse(backgroundColor);
    const share = behind[3] * (1 - colour[3]);
    const alpha = colour[3] + share;
    const brightness = Number(/brightness\((.+?)\)/.exec(filter)?.[1] ?? 1);
    const mix = (at: 0 | 1 | 2) =>
      Math.min(1, (brightness * (colour[at] * colour[3] + behind[at] * share)) / (alpha || 1));
    return drawnIn(element.parentElement, [mix(0), mix(1), mix(2), alpha]);
  }

  function level(colour: Colour): number {
    const linear = colour.map((value) => (value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4));
    return 0.2126 * linear[0]! + 0.7152 * linear[1]! + 0.0722 * linear[2]! + 0.05;
  }

  const root = [...document.querySelectorAll('dialog[open], [role=menu]')].at(-1) ?? document.body;
  const inked = [...root.querySelectorAll(`:is(${STATEFUL}), :is(${STATEFUL}) *`)].filter(
    (element) =>
      (element.matches('.icon') || [...element.childNodes].some((node) => node instanceof Text && node.data.trim())) &&
      element.checkVisibility() &&
      !element.closest(':disabled, .spoiler, .katex, .thumbnail'),
  );
  // Elements of one kind, in one state and setting, have the same colours. Each kind is checked once while the page lives.
  const checked = ((window as { checkedKinds?: Set<string> }).checkedKinds ??= new Set());
  const kindOf = (element: Element | null): string =>
    element
      ? [
          kindOf(element.parentElement),
          element.localName,
          ...['class', 'aria-current', 'aria-pressed', 'aria-selected', 'aria-expanded'].map((name) =>
            element.getAttribute(name),
          ),
        ].join()
      : '';
  const fresh = inked.filter((element) => checked.size < checked.add(kindOf(element)).size);
  if (fresh.length === 0) return [];

  const hoverRules = [...document.styleSheets]
    .flatMap((sheet) => [...sheet.cssRules])
    .flatMap((rule) => (rule instanceof CSSStyleRule && rule.selectorText.includes(':hover') ? rule : []))
    .map((rule) => ({ rule, selector: rule.selectorText }));
  const { dataset } = document.documentElement;
  const chosen = dataset.theme;
  const faults = new Set<string>();

  // `:defined` matches every element, and is as specific as `:hover`. The real rules come last, and so are left in force.
  for (const pseudo of [':defined', ':hover']) {
    for (const { rule, selector } of hoverRules) rule.selectorText = selector.replaceAll(':hover', pseudo);
    for (const theme of themes) {
      dataset.theme = theme;
      for (const element of fresh) {
        const levels = [parse(getComputedStyle(element).color), [0, 0, 0, 0] as Colour].map((colour) =>
          level(drawnIn(element, colour)),
        );
        const ratio = Math.max(...levels) / Math.min(...levels);
        const name = `${element.localName} in .${element.closest('[class]:not(svg)')?.classList[0]}`;
        if (ratio < 4.5)
          faults.add(`${theme}: ${name}${pseudo === ':hover' ? '' : ', hovered,'} has ${ratio.toFixed(2)}`);
      }
    }
  }
  dataset.theme = chosen;
  return [...faults];
}
