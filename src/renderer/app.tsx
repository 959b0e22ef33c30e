import type { ReactNode } from 'react';
import { hasAlias } from '#shared/links/fivechan-ids';
import { boardOf, targetKey } from '#shared/model/refs';
import { BoardScreen } from './board/board-screen';
import { Placeholder } from './controls/placeholder';
import { HomeView } from './directory/home-view';
import { ResolveScreen } from './directory/resolve-screen';
import { SubscriptionsView } from './directory/subscriptions-view';
import { FiltersView } from './filters/filters-view';
import { CrashGuard } from './frame/crash-guard';
import { Frame } from './frame/frame';
import { Page } from './frame/page';
import { MarkupHelp } from './help/markup-help';
import { HistoryView } from './history/history-view';
import { LibraryView } from './library/library-view';
import { ModerationScreen } from './moderation-view/moderation-screen';
import { BoardPane } from './my-boards/board-pane';
import { MyBoardsView } from './my-boards/my-boards-view';
import { hrefOf, type Route } from './navigation/route';
import { useRouter } from './navigation/router';
import { NetworkView } from './network/network-view';
import { ChallengeDialog } from './outbox/challenge-dialog';
import { SettingsView } from './settings/settings-view';
import { NewBoardView } from './welcome/new-board-view';

export function App({ hasToken }: { hasToken: boolean }): ReactNode {
  const { route, tabs, moves } = useRouter();
  if (!hasToken) {
    return (
      <Placeholder icon="lock" title="This page is not signed in">
        <p>Open the whole address that Fiveleaf printed when it started, including the part after “?token=”.</p>
      </Placeholder>
    );
  }
  return (
    <Frame>
      <CrashGuard resetOn={route}>{moves > 0 && <View key={tabs.active} route={route} />}</CrashGuard>
      <ChallengeDialog />
    </Frame>
  );
}

function View({ route }: { route: Route }): ReactNode {
  switch (route.view) {
    case 'welcome':
      return <HomeView />;
    case 'subs':
      return <SubscriptionsView />;
    case 'network':
      return <NetworkView />;
    case 'new-board':
      return <NewBoardView />;
    case 'my-boards':
      return <MyBoardsView />;
    case 'pane':
      return <BoardPane key={route.address} address={route.address} tab={route.tab} />;
    case 'moderation':
      return <ModerationScreen key={route.address} address={route.address} tab={route.tab} />;
    case 'saved':
      return <LibraryView />;
    case 'settings':
      return <SettingsView />;
    case 'filters':
      return <FiltersView />;
    case 'history':
    case 'my-posts':
    case 'drafts':
      return <HistoryView view={route.view} />;
    case 'markup':
      return <MarkupHelp />;
    case 'unknown':
      return (
        <Page title="Not an address">
          <Placeholder icon="warning" title="Fiveleaf cannot open this address">
            <p>{route.reason}</p>
            <a className="button" href={hrefOf({ view: 'welcome' })}>
              Go to the start page
            </a>
          </Placeholder>
        </Page>
      );
    case 'index':
    case 'catalog':
    case 'archive':
    case 'search':
    case 'thread':
      if (hasAlias(route)) return <ResolveScreen key={route.board} place={route} />;
      return <BoardScreen key={targetKey(boardOf(route))} place={route} />;
  }
}
