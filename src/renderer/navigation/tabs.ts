import { TAB_HISTORY, type Tab, type Tabs } from '#shared/model/watching';

// The open tabs, each with a history of its own. These functions never mutate their arguments.

export const START = '#/';

export function oneTab(href: string): Tabs {
  return { tabs: [{ id: 1, entries: [{ href, scroll: 0 }], at: 0 }], active: 1 };
}

export function activeTab({ tabs, active }: Tabs): Tab {
  return tabs.find(({ id }) => id === active) ?? { id: active, entries: [], at: 0 };
}

export function entryOf({ entries, at }: Tab): Tab['entries'][number] {
  return entries[at] ?? { href: START, scroll: 0 };
}

function changeActive(all: Tabs, change: (tab: Tab) => Partial<Tab>): Tabs {
  return { ...all, tabs: all.tabs.map((tab) => (tab.id === all.active ? { ...tab, ...change(tab) } : tab)) };
}

export function visit(all: Tabs, href: string): Tabs {
  return changeActive(all, ({ entries, at }) => {
    const kept = [...entries.slice(0, at + 1), { href, scroll: 0 }].slice(-TAB_HISTORY);
    return { entries: kept, at: kept.length - 1 };
  });
}

export function amend(all: Tabs, change: Partial<Tab['entries'][number]>): Tabs {
  return changeActive(all, (tab) => ({ entries: tab.entries.with(tab.at, { ...entryOf(tab), ...change }) }));
}

export function step(all: Tabs, steps: number): Tabs {
  return changeActive(all, ({ entries, at }) => ({ at: Math.max(0, Math.min(at + steps, entries.length - 1)) }));
}

export function add({ tabs, active }: Tabs, href: string, inFront: boolean): Tabs {
  const id = Math.max(...tabs.map((tab) => tab.id)) + 1;
  return { tabs: [...tabs, { id, entries: [{ href, scroll: 0 }], at: 0 }], active: inFront ? id : active };
}

/** Closing the last tab replaces it with the start page. */
export function close(all: Tabs, id: number): Tabs {
  const index = all.tabs.findIndex((tab) => tab.id === id);
  const tabs = all.tabs.filter((tab) => tab.id !== id);
  const neighbour = tabs[index] ?? tabs.at(-1);
  if (!neighbour) return entryOf(activeTab(all)).href === START ? all : visit(all, START);
  return { tabs, active: id === all.active ? neighbour.id : all.active };
}

export function turn({ tabs, active }: Tabs, steps: number): Tabs {
  const index = tabs.findIndex(({ id }) => id === active);
  return { tabs, active: tabs.at((index + steps) % tabs.length)?.id ?? active };
}
