import { create } from 'zustand';
import { targetKey, type Target } from '#shared/model/refs';
import type { Tab, TabNews } from '#shared/model/watching';
import { coalesce } from '../connection/coalesce';
import { call, follow, isConnected, onEachConnection, onEvent, reportUnlessDisconnected } from '../connection/core';
import { parseRoute, targetOf } from '../navigation/route';
import { useRouter } from '../navigation/router';
import { entryOf } from '../navigation/tabs';

/** What is new in each open tab's thread or board, by `targetKey`. */
export const useTabNews = create<{ news: ReadonlyMap<string, TabNews> }>(() => ({ news: new Map() }));

/** The thread or the board in which something new can appear for this tab. */
export function targetOfTab(tab: Tab): Target | undefined {
  const route = parseRoute(entryOf(tab).href);
  return route.view === 'thread' || route.view === 'index' || route.view === 'catalog' ? targetOf(route) : undefined;
}

let targets = new Map<string, Target>();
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
  const answers = asked.length > 0 ? await call('news.tabs', { targets: asked.map(([, target]) => target) }) : [];
  useTabNews.setState({ news: new Map(asked.map(([key], index) => [key, answers[index] ?? {}])) });
  followTabs();
}, reportUnlessDisconnected);

function noteTabs(): void {
  const before = [...targets.keys()].join();
  const open = useRouter.getState().tabs.tabs.flatMap((tab) => targetOfTab(tab) ?? []);
  targets = new Map(open.map((target) => [targetKey(target), target]));
  followTabs();
  if ([...targets.keys()].join() !== before && isConnected()) read();
}

export function startFollowingTabs(): void {
  noteTabs();
  useRouter.subscribe(noteTabs);
  onEachConnection(read);
  onEvent(({ type }) => type === 'watch' && read());
}
