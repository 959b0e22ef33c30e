import type { ReactNode } from 'react';
import { counted } from '#shared/model/counted';
import { sameBoard, targetKey } from '#shared/model/refs';
import type { Tab } from '#shared/model/watching';
import { boardTitle } from '../board/standing';
import { isPlace, PAGE_NAMES, parseRoute, type Route } from '../navigation/route';
import { entryOf } from '../navigation/tabs';
import { useNode } from '../node/node-state';
import { targetOfTab, useTabNews } from '../watching/tab-news';
import { UnreadBadges } from '../watching/unread-badges';

/** What a tab shows, and what is new there. */
export function TabName({ tab, isActive }: { tab: Tab; isActive: boolean }): ReactNode {
  const [route, target] = [parseRoute(entryOf(tab).href), targetOfTab(tab)];
  const { title, counts, newThreads = 0 } = useTabNews(({ news }) => target && news.get(targetKey(target))) ?? {};
  const fresh = counted(newThreads, 'new thread');
  return (
    <>
      {route.view === 'thread' ? <Name name={title ?? 'Thread'} /> : <PageName route={route} />}
      {counts && <UnreadBadges counts={counts} />}
      {newThreads > 0 && !isActive && (
        <span className="badge badge-new" role="img" aria-label={fresh} title={fresh}>
          {newThreads} new
        </span>
      )}
    </>
  );
}

function Name({ name }: { name: string }): ReactNode {
  return (
    <bdi className="clipped" title={name}>
      {name}
    </bdi>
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
  return <Name name={name} />;
}
