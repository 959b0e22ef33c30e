import { useEffect, useLayoutEffect, useRef, type KeyboardEvent, type ReactNode } from 'react';
import { createPortal } from 'react-dom';
import './moderation.css';

export interface MenuItem {
  label: string;
  /** Shown in place of the label. */
  content?: ReactNode;
  choose: () => void;
  disabled?: boolean;
  /** Present on an item that is on or off. */
  checked?: boolean;
}

interface MenuProps {
  label: string;
  anchor: HTMLElement;
  groups: MenuItem[][];
  onClose: () => void;
}

const MARGIN = 8;

/** Opens under its anchor, or over it where there is no room, and gives the focus back to it. */
export function Menu({ label, anchor, groups, onClose }: MenuProps): ReactNode {
  const ref = useRef<HTMLDivElement>(null);

  useLayoutEffect(() => {
    const menu = ref.current;
    if (!menu) return;
    const { left, top, bottom } = anchor.getBoundingClientRect();
    const fitsBelow = bottom + menu.offsetHeight + MARGIN <= innerHeight;
    menu.style.left = `${Math.min(left, innerWidth - menu.offsetWidth - MARGIN)}px`;
    menu.style.top = `${fitsBelow ? bottom : Math.max(MARGIN, top - menu.offsetHeight)}px`;
    menu.querySelector('button')?.focus();
  }, [anchor]);

  useEffect(() => {
    addEventListener('resize', onClose);
    return () => removeEventListener('resize', onClose);
  }, [onClose]);

  function close(): void {
    anchor.focus();
    onClose();
  }

  function onKeyDown(event: KeyboardEvent): void {
    const items = [...(ref.current?.querySelectorAll('button') ?? [])];
    const at = items.findIndex((item) => item === document.activeElement);
    const moves: Record<string, number> = { ArrowDown: (at + 1) % items.length, ArrowUp: at - 1, Home: 0, End: -1 };
    const next = moves[event.key];
    if (next !== undefined) items.at(next)?.focus();
    else if (event.key === 'Escape' || event.key === 'Tab') close();
    else return;
    event.preventDefault();
    event.stopPropagation();
  }

  return createPortal(
    <div
      className="menu-backdrop"
      role="presentation"
      onClick={close}
      onWheel={({ target, currentTarget }) => target === currentTarget && close()}
    >
      <div ref={ref} className="menu" role="menu" aria-label={label} tabIndex={-1} onKeyDown={onKeyDown}>
        {groups.map((items, index) => (
          <div key={index} role="group">
            {items.map(({ label: name, content, choose, checked, disabled }) => (
              <button
                key={name}
                type="button"
                role={checked === undefined ? 'menuitem' : 'menuitemcheckbox'}
                aria-checked={checked}
                aria-disabled={disabled}
                tabIndex={-1}
                onClick={(event) => {
                  event.stopPropagation();
                  close();
                  if (!disabled) choose();
                }}
              >
                {content ?? name}
              </button>
            ))}
          </div>
        ))}
      </div>
    </div>,
    document.body,
  );
}
