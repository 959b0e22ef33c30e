import { useState, type MouseEvent, type ReactNode } from 'react';
import { sameTarget, targetKey } from '#shared/model/refs';
import type { WatchedThread } from '#shared/model/watching';
import { Icon, IconButton, type IconName } from '../controls/icon';
import { showToast } from '../controls/toasts';
import { Menu } from '../moderation/menu';
import { hrefOf, placeOf, type Route } from '../navigation/route';
import { goToPost } from '../post/highlight';
import { markRead, readMarkItem } from './read-marks';
import { UnreadBadges } from './unread-badges';
import { setWatched, useWatchList } from './watched';

const NOTES: Record<string, { icon: IconName; label: string } | undefined> = {
  falling: { icon: 'warning', label: 'About to fall off the board' },
  filling: { icon: 'warning', label: 'Nearly full' },
  archived: { icon: 'archive', label: 'Archived' },
  gone: { icon: 'trash', label: 'Gone from the board' },
  unreachable: { icon: 'offline', label: 'Board unreachable' },
};

function unwatch(threads: readonly WatchedThread[], message: string): void {
  for (const { ref } of threads) setWatched(ref, false);
  showToast(message, { label: 'Undo', to: () => threads.toReversed().forEach(({ ref }) => setWatched(ref, true)) });
}

export function WatchList({ route }: { route: Route }): ReactNode {
  const threads = useWatchList((state) => state.threads);
  const [anchor, setAnchor] = useState<HTMLElement>();
  const ended = threads.filter(({ state }) => state === 'gone' || state === 'archived');
  const items = [
    {
      label: 'Mark all as read',
      choose: () => threads.forEach(({ ref }) => markRead(ref)),
    },
    ...(ended.length > 0
      ? [{ label: 'Remove archived and gone threads', choose: () => unwatch(ended, 'Ended threads removed.') }]
      : []),
  ];
  return (
    <section className="watch-list" aria-label="Watched">
      <h2>Watched</h2>
      {threads.length === 0 ? (
        <p className="sidebar-empty">Threads you watch or post in appear here.</p>
      ) : (
        <button
          type="button"
          className="post-menu"
          aria-label="Watched threads menu"
          aria-haspopup="menu"
          onClick={({ currentTarget }) => setAnchor(currentTarget)}
        />
      )}
      <ul>
        {threads
          .toSorted((a, b) => Math.sign(b.repliesToYou.length) - Math.sign(a.repliesToYou.length))
          .map((watched) => (
            <WatchedRow
              key={targetKey(watched.ref)}
              watched={watched}
              isCurrent={route.view === 'thread' && sameTarget(route, watched.ref)}
            />
          ))}
      </ul>
      {anchor && <Menu label="Watched threads" anchor={anchor} groups={[items]} onClose={() => setAnchor(undefined)} />}
    </section>
  );
}

function WatchedRow({ watched, isCurrent }: { watched: WatchedThread; isCurrent: boolean }): ReactNode {
  const {
    ref,
    title,
    state,
    ending,
    unread,
    repliesToYou: [reply],
  } = watched;
  const note = NOTES[ending ?? state];
  const marking = readMarkItem(ref, watched);

  function open(event: MouseEvent): void {
    if (reply === undefined || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    goToPost(ref, reply);
  }

  return (
    <li className={`watched watched-${ending ? 'ending' : state}${unread > 0 ? ' watched-unread' : ''}`}>
      <a className="sidebar-link" href={hrefOf(placeOf(ref))} title={title} aria-current={isCurrent} onClick={open}>
        <span className="watched-words">
          <bdi className="clipped">{title}</bdi>
          {note && (
            <span className="watched-note">
              <Icon name={note.icon} />
              <span className="clipped">{note.label}</span>
            </span>
          )}
        </span>
        <UnreadBadges counts={watched} />
      </a>
      <IconButton icon={unread > 0 ? 'check' : 'unread'} label={marking.label} onClick={marking.choose} />
      <IconButton icon="close" label="Stop watching" onClick={() => unwatch([watched], 'No longer watched.')} />
    </li>
  );
}
