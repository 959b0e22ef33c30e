import { create } from 'zustand';
import { LIMITS } from '#shared/model/limits';
import { sameTarget, type Target } from '#shared/model/refs';
import type { Anchor, Entry, Tabs, ViewState } from '#shared/model/watching';
import { reportUnlessDisconnected, useConnection } from '../connection/core';
import { showToast } from '../controls/toasts';
import { hrefOf, isPlace, parseRoute, targetOf, type Destination, type Route } from './route';
import { rememberTabs, tabsBeforeReload, tabsBeforeRestart } from './tab-memory';
import { activeTab, add, amend, entryOf, oneTab, START, step, visit } from './tabs';

const LONGEST_HREF = 5_000;

interface RouterState {
  /** A new object after each navigation. */
  route: Route;
  tabs: Tabs;
  /** Counts the navigations. It is 0 until the last session's tabs are restored. */
  moves: number;
}

export const useRouter = create<RouterState>(() => ({ route: { view: 'welcome' }, tabs: oneTab(START), moves: 0 }));

const NO_STATE: ViewState = {};

/** The current entry's view state. It is apart from `useRouter`, so that a change renders only those who read it. */
export const useEntryState = create<{ state: ViewState }>(() => ({ state: NO_STATE }));

/** The tabs with their latest scroll positions, which change too often to go through the store. */
let tabs = oneTab(START);
/** The number of the current entry in the browser's history, used only to tell its Back button from Forward. */
let position = 0;

let beforeLeaving: (() => void) | undefined;

const currentHref = (): string => currentEntry().href;
const hash = (): string => location.hash.slice(0, LONGEST_HREF) || START;

export function changeTabs(change: (tabs: Tabs) => Tabs): void {
  const { moves, route } = useRouter.getState();
  beforeLeaving?.();
  const before = activeTab(tabs);
  tabs = change(tabs);
  const after = activeTab(tabs);
  const hasMoved = moves === 0 || after.id !== before.id || entryOf(after) !== entryOf(before);
  history.replaceState(position, '', currentHref());
  rememberTabs(tabs);
  useEntryState.setState({ state: entryOf(after).state ?? NO_STATE });
  useRouter.setState({ tabs, route: hasMoved ? parseRoute(currentHref()) : route, moves: moves + Number(hasMoved) });
}

function followBrowser(): void {
  const state: unknown = history.state;
  if (typeof state === 'number') {
    const steps = state - position;
    position = state;
    changeTabs((all) => step(all, steps));
  } else if (hash() === currentHref()) history.replaceState(position, '');
  else {
    position++;
    changeTabs((all) => visit(all, hash()));
  }
}

/** Whether a click is one that opens a link in a tab. */
export function asksForTab({ button, ctrlKey, metaKey }: Pick<MouseEvent, 'button' | 'ctrlKey' | 'metaKey'>): boolean {
  return button === 1 || (button === 0 && (ctrlKey || metaKey));
}

function openLinkInTab(event: MouseEvent): void {
  const href = event.target instanceof Element && event.target.closest('a')?.getAttribute('href');
  if (!href || !href.startsWith(START) || !asksForTab(event) || event.defaultPrevented) return;
  event.preventDefault();
  openTab(href, event.shiftKey);
}

export function startRouter(): void {
  const state: unknown = history.state;
  position = typeof state === 'number' ? state : 0;
  addEventListener('popstate', followBrowser);
  addEventListener('pagehide', () => {
    beforeLeaving?.();
    rememberTabs(tabs);
  });
  addEventListener('click', openLinkInTab);
  addEventListener('auxclick', openLinkInTab);

  const kept = tabsBeforeReload();
  if (kept) tabs = kept;
  if (kept || location.hash) {
    const isElsewhere = location.hash !== '' && hash() !== currentHref();
    return changeTabs((all) => (!kept ? oneTab(hash()) : isElsewhere ? visit(all, hash()) : all));
  }
  const stop = useConnection.subscribe(() => {
    stop();
    void tabsBeforeRestart()
      .catch(reportUnlessDisconnected)
      .then((stored) => changeTabs((all) => (stored && useRouter.getState().moves === 0 ? stored : all)));
  });
}

export function navigate(destination: Destination): void {
  const href = hrefOf(destination);
  if (href === currentHref()) return;
  history.pushState(++position, '', href);
  changeTabs((all) => visit(all, href));
}

/** Replaces the current history entry with the place that its address turned out to lead to. */
export function redirect(destination: Destination): void {
  changeTabs((all) => amend(all, { href: hrefOf(destination) }));
}

export function go(steps: number): void {
  changeTabs((all) => step(all, steps));
}

export function openTab(href: string, inFront: boolean): void {
  if (tabs.tabs.length >= LIMITS.tabs) showToast(`At most ${LIMITS.tabs} tabs can be open. Close some first.`);
  else changeTabs((all) => add(all, href.slice(0, LONGEST_HREF), inFront));
}

/** Adds a copy of the current history entry, so that Back returns to the view as it is now. */
export function markJump(): void {
  beforeLeaving?.();
  history.pushState(++position, '', currentHref());
  tabs = amend(visit(tabs, currentHref()), currentEntry());
  useRouter.setState({ tabs });
}

/**
 * Calls `record` before each navigation, so that the view can note its position. Returns the function that unregisters
 * it.
 */
export function whenLeaving(record: () => void): () => void {
  beforeLeaving = record;
  return () => {
    if (beforeLeaving === record) beforeLeaving = undefined;
  };
}

export function currentEntry(): Entry {
  return entryOf(activeTab(tabs));
}

let noteTimer: number | undefined;

function note(change: Partial<Entry>): void {
  tabs = amend(tabs, change);
  clearTimeout(noteTimer);
  noteTimer = setTimeout(() => rememberTabs(tabs), 200);
}

export function notePosition(change: { scroll?: number; anchor?: Anchor }): void {
  note(change);
}

export function noteMark(marked: string | undefined): void {
  note({ marked });
}

export function changeViewState(change: (state: ViewState) => ViewState): void {
  const state = change(useEntryState.getState().state);
  note({ state });
  useEntryState.setState({ state });
}

export function isShowing(target: Target): boolean {
  const { route } = useRouter.getState();
  return isPlace(route) && sameTarget(targetOf(route), target);
}
