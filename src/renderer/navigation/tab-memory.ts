import { tabsSchema, type Tabs } from '#shared/model/watching';
import { coalesce } from '../connection/coalesce';
import { call, reportUnlessDisconnected } from '../connection/core';
import { withinBudget } from './within-budget';

// Every browser page keeps its tabs across a reload. Only a page opened with no address, like the desktop window, also
// stores them in the core for the next start, so that a link opened beside it does not replace them.

const TABS_KEY = 'tabs';
const MAIN_KEY = 'main-page';

let latest: Tabs | undefined;

const store = coalesce(async () => {
  if (latest) await call('tabs.save', latest);
}, reportUnlessDisconnected);

export function rememberTabs(tabs: Tabs): void {
  latest = withinBudget(tabs);
  sessionStorage.setItem(TABS_KEY, JSON.stringify(latest));
  if (sessionStorage.getItem(MAIN_KEY)) store();
}

export function tabsBeforeReload(): Tabs | undefined {
  return tabsSchema.safeParse(JSON.parse(sessionStorage.getItem(TABS_KEY) ?? 'null')).data;
}

export async function tabsBeforeRestart(): Promise<Tabs | null> {
  const tabs = await call('tabs.get', {});
  sessionStorage.setItem(MAIN_KEY, 'true');
  return tabs;
}
