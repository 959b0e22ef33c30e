import type { Entry, Tab, Tabs } from '#shared/model/watching';

/** Characters of view state that are stored for all tabs together. A browser gives a page about five million. */
export const VIEW_STATE_BUDGET = 1_000_000;

const sizes = new WeakMap<object, number>();

function sizeOf({ state }: Entry): number {
  if (!state) return 0;
  const size = sizes.get(state) ?? JSON.stringify(state).length;
  sizes.set(state, size);
  return size;
}

/** The tabs as they are stored. Past the budget, the entries farthest from each tab's current one keep only their place. */
export function withinBudget(all: Tabs): Tabs {
  const byDistance = [...all.tabs, ...(all.closed ?? []).map(({ tab }) => tab)]
    .flatMap(({ entries, at }) => entries.map((entry, index) => ({ entry, distance: Math.abs(index - at) })))
    .sort((a, b) => a.distance - b.distance);
  const stripped = new Set<Entry>();
  let room = VIEW_STATE_BUDGET;
  for (const { entry } of byDistance) {
    if (sizeOf(entry) > room) stripped.add(entry);
    else room -= sizeOf(entry);
  }
  const strip = (tab: Tab): Tab => ({
    ...tab,
    entries: tab.entries.map((entry) => (stripped.has(entry) ? { ...entry, state: undefined } : entry)),
  });
  return { ...all, tabs: all.tabs.map(strip), closed: all.closed?.map((each) => ({ ...each, tab: strip(each.tab) })) };
}
