import { useEffect, useEffectEvent, useRef, useState, type ComponentProps } from 'react';
import { flushSync } from 'react-dom';
import { z } from 'zod';
import { useCommand } from '../commands/registry';
import { focusPage, pageElement } from '../frame/page';
import { useRouter } from '../navigation/router';
import { useViewState } from '../navigation/view-state';
import { isInSight } from '../post/step-through';

const keySchema = z.string().optional();

function focusCard(item: Element | undefined): void {
  item?.querySelector<HTMLElement>('.catalog-card')?.focus({ preventScroll: true });
}

interface CardKeys {
  /** The cards that may be about to take the focus, and so must be drawn. */
  wanted: (string | undefined)[];
  /** Props for the list, whose children are the cards in the order of `keys`. */
  list: ComponentProps<'ul'>;
}

/** Moves the focus through a grid of cards. While no card has it, the keys that scroll the page go on doing so. */
export function useCardKeys(keys: readonly string[]): CardKeys {
  const ref = useRef<HTMLUListElement>(null);
  const [wanted, setWanted] = useState<string>();
  // Back returns the focus to a card that was opened with the keyboard.
  const [opened, setOpened] = useViewState('catalog-opened', keySchema, undefined);
  const [focused, setFocused] = useState<{ item: Element; index: number }>();
  const moves = useRouter((state) => state.moves);

  const items = (): Element[] => [...(ref.current?.children ?? [])];
  const indexOf = (node: Node | null): number => items().findIndex((item) => item.contains(node));

  function select(index: number): void {
    const at = Math.min(index, keys.length - 1);
    flushSync(() => setWanted(keys[at]));
    items()[at]?.scrollIntoView({ block: 'nearest' });
    focusCard(items()[at]);
  }

  function step(across: number, down: number): void {
    const all = items();
    const at = indexOf(document.activeElement);
    if (!ref.current || !all[at] || !isInSight(all[at])) return select(Math.max(0, all.findIndex(isInSight)));
    const columns = getComputedStyle(ref.current).gridTemplateColumns.split(' ').length;
    const next = at + across + down * columns;
    // The last row may be short, and a step down into its empty part leads to its last card.
    const end = down ? Math.ceil(all.length / columns) * columns : all.length;
    if (next >= 0 && next < end) select(next);
    else if (next < 0) pageElement()?.scrollTo(0, 0);
  }

  const hasFocus = focused !== undefined;
  useCommand('cardLeft', () => step(-1, 0));
  useCommand('cardRight', () => step(1, 0));
  useCommand('cardUp', () => step(0, -1), hasFocus);
  useCommand('cardDown', () => step(0, 1), hasFocus);
  useCommand('firstCard', () => select(0), hasFocus);
  useCommand('lastCard', () => select(keys.length - 1), hasFocus);

  const noteFocus = useEffectEvent(({ target }: FocusEvent): void => {
    if (!(target instanceof Element)) return;
    const index = indexOf(target);
    const item = items()[index];
    // A click selects nothing, so the arrows still scroll after a card is opened in another tab.
    setFocused(item && target.matches(':focus-visible') ? { item, index } : undefined);
  });
  // React's `onFocus` misses the focus that a closing dialog gives back, since that happens during a commit.
  useEffect(() => {
    const listening = new AbortController();
    ref.current?.addEventListener('focusin', (event) => noteFocus(event), { signal: listening.signal });
    return () => listening.abort();
  }, []);

  const focusOpened = useEffectEvent(() => opened !== undefined && focusCard(items()[keys.indexOf(opened)]));
  useEffect(() => {
    focusOpened();
  }, [moves]);

  // A card that is hidden or purged while it has the focus hands it to the card that takes its place.
  useEffect(() => {
    if (focused && !focused.item.isConnected && document.activeElement === document.body)
      focusCard(items()[Math.min(focused.index, keys.length - 1)]);
  });

  return {
    wanted: [wanted, opened],
    list: {
      ref,
      onBlur: () => setFocused(undefined),
      onKeyDown({ key, target }) {
        if (key === 'Escape' && target instanceof Element && target.matches('.catalog-card')) focusPage();
      },
      onClick({ detail, target }) {
        if (!(target instanceof Element) || !target.closest('.catalog-card')) return;
        // A click that a key made has no click count.
        setOpened(detail === 0 ? keys[indexOf(target)] : undefined);
      },
    },
  };
}
