import { targetKey } from '#shared/model/refs';
import type { UnreadCounts } from '#shared/model/watching';
import { useTabNews } from './tab-news';
import { useWatchList } from './watched';

let pageTitle: string | undefined;

/** Counts as plain text, such as `(3) (You)`. It is empty if nothing is unread. */
function unreadText(all: readonly UnreadCounts[]): string {
  const unread = all.reduce((sum, counts) => sum + counts.unread, 0);
  if (unread === 0) return '';
  return all.some(({ repliesToYou }) => repliesToYou.length > 0) ? `(${unread}) (You)` : `(${unread})`;
}

function showTitle(): void {
  // A thread that is both watched and open counts once.
  const threads = new Map<string, UnreadCounts>();
  for (const watched of useWatchList.getState().threads) threads.set(targetKey(watched.ref), watched);
  for (const [key, { counts }] of useTabNews.getState().news) if (counts) threads.set(key, counts);
  const name = pageTitle ? `${pageTitle} – Fiveleaf` : 'Fiveleaf';
  document.title = `${unreadText([...threads.values()])} ${name}`.trimStart();
}

export function setPageTitle(title: string | undefined): void {
  pageTitle = title;
  showTitle();
}

/** Keeps the count of unread posts, in open and watched threads, before the window's title. */
export function startCountingInTitle(): void {
  useWatchList.subscribe(showTitle);
  useTabNews.subscribe(showTitle);
}
