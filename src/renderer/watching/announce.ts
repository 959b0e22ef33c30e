import type { ReplyNotice } from '#shared/model/watching';
import { coalesce } from '../connection/coalesce';
import { call, onEachConnection, onEvent, reportUnlessDisconnected } from '../connection/core';
import { desktop } from '../connection/desktop';
import { showToast } from '../controls/toasts';
import { goToPost } from '../post/highlight';
import { useWatchList } from './watched';

const MOST_AT_ONCE = 3;

function announce({ thread, postId, title, body }: ReplyNotice): void {
  const open = (): void => goToPost(thread, postId);
  if (globalThis.Notification?.permission !== 'granted') return showToast(title, { label: 'Show', to: open });
  new Notification(title, { body, tag: postId }).addEventListener('click', () => {
    window.focus();
    open();
  });
}

/** Announces filters that were switched off, what a hosted board tells its owner and, in a browser, replies to the user. */
export function startAnnouncing(): void {
  onEvent((event) => {
    if (event.type === 'filter-fault') showToast(event.message, { label: 'Filters', to: { view: 'filters' } });
    if (event.type === 'owner-notice')
      showToast(`${event.title}: ${event.message}`, {
        label: 'Review',
        to: { view: 'moderation', address: event.ref.board },
      });
  });
  // In the desktop window, the shell shows the notifications and the badge.
  if (desktop) return;
  const take = coalesce(
    async () => (await call('watch.takeNotices', {})).slice(0, MOST_AT_ONCE).forEach(announce),
    reportUnlessDisconnected,
  );
  onEachConnection(take);
  onEvent(({ type }) => type === 'watch' && take());
  useWatchList.subscribe(({ threads }) => {
    // A browser has a badge only for an installed page.
    if ('setAppBadge' in navigator)
      navigator.setAppBadge(threads.flatMap(({ repliesToYou }) => repliesToYou).length).catch(() => undefined);
  });
}
