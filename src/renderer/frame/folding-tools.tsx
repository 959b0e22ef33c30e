import { useLayoutEffect, useRef, useState, type ReactNode } from 'react';
import { Icon } from '../controls/icon';
import { Menu, type MenuItem } from '../moderation/menu';

/** Tools are folded away until the address field has this share of the bar, or the most that it needs. */
const ADDRESS = { share: 0.38, most: 260 };
const TOOLS = ':scope > :not(.page-tools, .more-tools), .page-tools > *';

/** Marks as folded, from the last on, the tools for which the bar has no room. */
function fold(box: HTMLElement): void {
  const bar = box.parentElement;
  const address = bar?.querySelector('.address');
  if (!bar || !address) return;
  const wanted = Math.min(bar.clientWidth * ADDRESS.share, ADDRESS.most);
  const tools = [...box.querySelectorAll(TOOLS)];
  for (const tool of tools) tool.removeAttribute('data-folded');
  while (tools.length > 0 && address.clientWidth < wanted) tools.pop()?.setAttribute('data-folded', '');
}

const labelOf = (element: Element): string => element.getAttribute('aria-label') ?? element.textContent;

/** The menu's items that stand for a tool: its buttons and links, the options of a list, or else its text. */
function itemsOf(tool: Element): MenuItem[] {
  const selector = 'button, a, select';
  const controls = tool.matches(selector) ? [tool] : [...tool.querySelectorAll(selector)];
  if (controls.length === 0)
    return tool.textContent ? [{ label: tool.textContent, choose: () => undefined, disabled: true }] : [];
  return controls.flatMap((control): MenuItem[] => {
    if (control instanceof HTMLSelectElement) return [...control.options].map((option) => optionItem(control, option));
    const pressed = control.getAttribute('aria-pressed') ?? control.getAttribute('aria-checked');
    const checked = pressed === null ? undefined : pressed === 'true';
    const choose = (): void => (control instanceof HTMLElement ? control.click() : undefined);
    return [{ label: labelOf(control), checked, disabled: control.matches(':disabled'), choose }];
  });
}

function optionItem(select: HTMLSelectElement, option: HTMLOptionElement): MenuItem {
  function choose(): void {
    select.value = option.value;
    select.dispatchEvent(new Event('change', { bubbles: true }));
  }
  return { label: option.text, checked: option.selected, choose };
}

/** The toolbar's tools. Those that do not fit are offered in a menu, whichever view put them there. */
export function FoldingTools({ children }: { children: ReactNode }): ReactNode {
  const ref = useRef<HTMLDivElement>(null);
  const [menu, setMenu] = useState<{ anchor: HTMLElement; groups: MenuItem[][]; focused: Element | null }>();

  useLayoutEffect(() => {
    const box = ref.current;
    if (!box?.parentElement) return undefined;
    const sizes = new ResizeObserver(() => fold(box));
    const contents = new MutationObserver(() => fold(box));
    sizes.observe(box.parentElement);
    contents.observe(box.parentElement, { childList: true, characterData: true, subtree: true });
    return () => {
      sizes.disconnect();
      contents.disconnect();
    };
  }, []);

  function open(anchor: HTMLElement): void {
    const groups = ['.page-tools > [data-folded]', ':scope > [data-folded]'].map((selector) =>
      [...(ref.current?.querySelectorAll(selector) ?? [])].flatMap(itemsOf),
    );
    setMenu({ anchor, groups, focused: document.activeElement });
  }

  function close(): void {
    // A click on the bar leaves the focus in the page, and so does this menu.
    if (menu?.focused instanceof HTMLElement) menu.focused.focus({ preventScroll: true });
    setMenu(undefined);
  }

  return (
    <div ref={ref} className="tools">
      {children}
      <button
        type="button"
        className="icon-button more-tools"
        aria-label="More tools"
        title="More tools"
        aria-haspopup="menu"
        aria-expanded={menu !== undefined}
        onClick={({ currentTarget }) => open(currentTarget)}
      >
        <Icon name="more" />
      </button>
      {menu && <Menu label="More tools" anchor={menu.anchor} groups={menu.groups} onClose={close} />}
    </div>
  );
}
