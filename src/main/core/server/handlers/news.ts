import type { Target } from '#shared/model/refs';
import type { TabNews, UnreadCounts } from '#shared/model/watching';
import { storedThreadTitle } from '../../reading/title-of';
import { boardNews, indexPageOf } from '../../reading/watching/board-news';
import type { HandlersOf } from '../sessions';
import type { PlaceHandlerParts } from './places';

export function newsHandlers({ store, sites, filters, watcher }: PlaceHandlerParts): HandlersOf<'news'> {
  async function tabNews({ uncounted, ...target }: Target & { uncounted?: boolean }): Promise<TabNews> {
    const { thread } = target;
    if (thread === undefined) return { newThreads: boardNews(store, filters, target).fresh.length };
    const ref = { ...target, thread };
    const stored = store.threads.thread(ref);
    return {
      title: storedThreadTitle(store, ref),
      counts: uncounted ? undefined : await watcher.count(ref),
      hasEnded: stored && (stored.gone || stored.archived),
    };
  }

  return {
    'news.threads': async ({ threads }) => {
      const counts: (UnreadCounts | null)[] = [];
      for (const ref of threads) counts.push(store.places.isKnown(ref) ? await watcher.count(ref) : null);
      return counts;
    },
    'news.tabs': async ({ targets }) => {
      const news: TabNews[] = [];
      for (const target of targets) news.push(await tabNews(target));
      return news;
    },
    'news.board': (ref) => (store.boards.get(ref)?.readAt === undefined ? null : boardNews(store, filters, ref)),
    'news.noteSeen': ({ threads, ...ref }) => {
      if (store.boards.setSeenThreads(ref, threads)) watcher.announce();
      return null;
    },
    'news.page': (ref) => indexPageOf(store, sites, filters, ref) ?? null,
  };
}
