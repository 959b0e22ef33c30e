import { useEffect, useRef, type ReactNode } from 'react';
import { boardOf, sameBoard, type ThreadRef } from '#shared/model/refs';
import type { Tab } from '#shared/model/watching';
import { boardTitle } from '../board/standing';
import { useQuery } from '../connection/use-query';
import { IconButton } from '../controls/icon';
import { isPlace, PAGE_NAMES, parseRoute, type Route } from '../navigation/route';
import { changeTabs, useRouter } from '../navigation/router';
import { close, entryOf } from '../navigation/tabs';
import { useNode } from '../node/node-state';
import { UnreadBadges } from '../watching/unread-badges';
import { useWatched } from '../watching/watched';

/** Renders nothing while there is only one tab. */
export function TabStrip(): ReactNode {
  const { tabs, active } = useRouter((state) => state.tabs);
  if (tabs.length < 2) return null;
  return (
    <nav className="tab-strip" aria-label="Tabs">
      {tabs.map((tab) => (
        <TabButton key={tab.id} tab={tab} isActive={tab.id === active} />
      ))}
    </nav>
  );
}

function TabButton({ tab, isActive }: { tab: Tab; isActive: boolean }): ReactNode {
  const ref = useRef<HTMLDivElement>(null);
  const route = parseRoute(entryOf(tab).href);
  const shut = (): void => changeTabs((all) => close(all, tab.id));
  useEffect(() => {
    if (isActive) ref.current?.scrollIntoView({ block: 'nearest' });
  }, [isActive]);
  return (
    <div ref={ref} className="tab" role="presentation" onAuxClick={({ button }) => button === 1 && shut()}>
      <button type="button" aria-current={isActive} onClick={() => changeTabs((all) => ({ ...all, active: tab.id }))}>
        {route.view === 'thread' ? (
          <ThreadName threadRef={{ ...boardOf(route), thread: route.thread }} />
        ) : (
          <PageName route={route} />
        )}
      </button>
      <IconButton icon="close" label="Close tab" onClick={shut} />
    </div>
  );
}

function ThreadName({ threadRef }: { threadRef: ThreadRef }): ReactNode {
  const title = useQuery('place.title', threadRef, ({ type }) => type === 'watch').value;
  const watched = useWatched(threadRef);
  return (
    <>
      <bdi className="clipped" title={title ?? undefined}>
        {title ?? 'Thread'}
      </bdi>
      {watched && <UnreadBadges counts={watched} />}
    </>
  );
}

function PageName({ route }: { route: Route }): ReactNode {
  const board = useNode(({ boards }) =>
    boards?.find((each) =>
      isPlace(route) ? sameBoard(each, route) : route.view === 'moderation' && route.address === each.board,
    ),
  );
  let name: string;
  if (isPlace(route))
    name = `${board ? boardTitle(board) : route.board}${route.view === 'index' ? '' : ` – ${route.view}`}`;
  else if (route.view === 'moderation') name = `${board ? boardTitle(board) : route.address} – moderation`;
  else if (route.view === 'unknown') name = 'Not an address';
  else name = PAGE_NAMES[route.view === 'pane' ? 'my-boards' : route.view];
  return <bdi className="clipped">{name}</bdi>;
}
