import { CLOSED_TABS, TAB_HISTORY, type Entry, type Tab, type Tabs } from '#shared/model/watching';
import { splitPostLink } from './route';

// The open tabs, each with a history of its own. These functions never mutate their arguments.

export const START = '#/';

function entryAt(link: string): Entry {
  const { href, postId } = splitPostLink(link);
  return { href, scroll: 0, ...(postId && { marked: postId }) };
}

export function oneTab(href: string): Tabs {
  return { tabs: [{ id: 1, entries: [entryAt(href)], at: 0 }], active: 1 };
}

export function activeTab({ tabs, active }: Tabs): Tab {
  return tabs.find(({ id }) => id === active) ?? { id: active, entries: [], at: 0 };
}

export function entryOf({ entries, at }: Tab): Entry {
  return entries[at] ?? { href: START, scroll: 0 };
}

function changeActive(all: Tabs, change: (tab: Tab) => Partial<Tab>): Tabs {
  return { ...all, tabs: all.tabs.map((tab) => (tab.id === all.active ? { ...tab, ...change(tab) } : tab)) };
}

export function visit(all: Tabs, href: string): Tabs {
  return changeActive(all, ({ entries, at }) => {
    const kept = [...entries.slice(0, at + 1), entryAt(href)].slice(-TAB_HISTORY);
    return { entries: kept, at: kept.length - 1 };
  });
}

export function amend(all: Tabs, change: Partial<Entry>): Tabs {
  return changeActive(all, (tab) => ({ entries: tab.entries.with(tab.at, { ...entryOf(tab), ...change }) }));
}

export function step(all: Tabs, steps: number): Tabs {
  return changeActive(all, ({ entries, at }) => ({ at: Math.max(0, Math.min(at + steps, entries.length - 1)) }));
}

function freeId({ tabs }: Tabs): number {
  return Math.max(...tabs.map(({ id }) => id)) + 1;
}

export function add(all: Tabs, href: string, inFront: boolean): Tabs {
  const [{ tabs, active }, id] = [all, freeId(all)];
  return { ...all, tabs: [...tabs, { id, entries: [entryAt(href)], at: 0 }], active: inFront ? id : active };
}

/** Whether a tab has only ever shown the start page, so that there is nothing in it to keep. */
function isBlank({ entries }: Tab): boolean {
  return entries.every(({ href }) => href === START);
}

/** Closing the last tab replaces it with the start page. */
export function close(all: Tabs, id: number): Tabs {
  const index = all.tabs.findIndex((each) => each.id === id);
  const tab = all.tabs[index];
  if (!tab || (all.tabs.length === 1 && isBlank(tab))) return all;
  const tabs = (all.tabs.length === 1 ? add(all, START, false) : all).tabs.toSpliced(index, 1);
  const neighbour = tabs[index] ?? tabs.at(-1) ?? tab;
  const closed = isBlank(tab) ? all.closed : [...(all.closed ?? []), { tab, index }].slice(-CLOSED_TABS);
  return { tabs, active: id === all.active ? neighbour.id : all.active, closed };
}

/** Puts the tab that was closed last back in its place, and in front. It replaces a lone blank tab. */
export function reopen(all: Tabs): Tabs {
  const last = all.closed?.at(-1);
  if (!last) return all;
  const id = freeId(all);
  const others = all.tabs.length === 1 ? all.tabs.filter((tab) => !isBlank(tab)) : all.tabs;
  return { tabs: others.toSpliced(last.index, 0, { ...last.tab, id }), active: id, closed: all.closed?.slice(0, -1) };
}

export function turn(all: Tabs, steps: number): Tabs {
  const { tabs, active } = all;
  const index = tabs.findIndex(({ id }) => id === active);
  return { ...all, active: tabs.at((index + steps) % tabs.length)?.id ?? active };
}
