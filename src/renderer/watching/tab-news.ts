import { create } from 'zustand';
import { targetKey, type Target } from '#shared/model/refs';
import type { Tab, TabNews } from '#shared/model/watching';
import { coalesce } from '../connection/coalesce';
import { call, follow, isConnected, onEachConnection, onEvent, reportUnlessDisconnected } from '../connection/core';
import { parseRoute, targetOf } from '../navigation/route';
import { useRouter } from '../navigation/router';
import { activeTab, entryOf } from '../navigation/tabs';

/** What is new in each open tab's thread or board, by `targetKey`. */
export const useTabNews = create<{ news: ReadonlyMap<string, TabNews> }>(() => ({ news: new Map() }));

/** The thread or the board in which something new can appear for this tab. */
export function targetOfTab(tab: Tab): Target | undefined {
  const route = parseRoute(entryOf(tab).href);
  return route.view === 'thread' || route.view === 'index' || route.view === 'catalog' ? targetOf(route) : undefined;
}

let targets = new Map<string, Target>();
/** The key of the thread that is being opened. Counting a long one would keep the core from sending its first posts. */
let opening: string | undefined;
const unfollows = new Map<string, () => void>();

/** Keeps the tabs fresh. A lone tab follows its own target, and a thread that has ended needs no following. */
function followTabs(): void {
  const { news } = useTabNews.getState();
  const hasSeveral = useRouter.getState().tabs.tabs.length > 1;
  const isWanted = (key: string): boolean =>
    hasSeveral && targets.has(key) && news.has(key) && !news.get(key)?.hasEnded;
  for (const [key, target] of targets)
    if (isWanted(key) && !unfollows.has(key)) unfollows.set(key, follow({ ...target, inBackground: true }));
  for (const [key, unfollow] of unfollows) if (!isWanted(key) && unfollows.delete(key)) unfollow();
}

const read = coalesce(async () => {
  const asked = [...targets];
  const wanted = asked.map(([key, target]) => ({ ...target, uncounted: key === opening }));
  const answers = wanted.length > 0 ? await call('news.tabs', { targets: wanted }) : [];
  useTabNews.setState({ news: new Map(asked.map(([key], index) => [key, answers[index] ?? {}])) });
  followTabs();
}, reportUnlessDisconnected);

function noteTabs(): void {
  const { tabs } = useRouter.getState();
  const before = [opening, ...targets.keys()].join();
  const active = targetOfTab(activeTab(tabs));
  const key = active?.thread === undefined ? undefined : targetKey(active);
  if (key !== opening) opening = key === undefined || targets.has(key) ? undefined : key;
  targets = new Map(tabs.tabs.flatMap((tab) => targetOfTab(tab) ?? []).map((target) => [targetKey(target), target]));
  followTabs();
  if ([opening, ...targets.keys()].join() !== before && isConnected()) read();
}

/** Call it once the thread on the screen has all its stored posts. */
export function countOpenedThread(): void {
  if (opening === undefined) return;
  opening = undefined;
  read();
}

export function startFollowingTabs(): void {
  noteTabs();
  useRouter.subscribe(noteTabs);
  onEachConnection(read);
  onEvent(({ type }) => type === 'watch' && read());
}
