import './connection/no-eval';
import './handover/arrive';
import './theme/themes.css';
import './theme/base.css';
import './theme/start';
import './controls/controls.css';
import './controls/fields.css';
import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { App } from './app';
import { startListeningForCommands } from './commands/listen';
import { startSavingDrafts } from './composer/drafts';
import { startKeepingNames } from './composer/names';
import { connect } from './connection/core';
import { takeToken } from './connection/token';
import { startFollowingCore } from './handover/leave';
import { leaveFieldOnEscape } from './frame/leave-field';
import { startCatchingDrops } from './frame/stray-drops';
import { startWatchingDumps } from './dump/watch-dumps';
import { startRetryingMedia } from './media/media-loads';
import { startRouter } from './navigation/router';
import { startWatchingNode } from './node/node-state';
import { startWatchingOutbox } from './outbox/outbox';
import { startAnnouncing } from './watching/announce';
import { startFollowingTabs } from './watching/tab-news';
import { startCountingUnread } from './watching/use-unread';
import { startListingWatched } from './watching/watched';
import { startCountingInTitle } from './watching/window-title';

const token = takeToken();
startRouter();
startListeningForCommands();
startListingWatched();
startCountingUnread();
startFollowingTabs();
startCountingInTitle();
startAnnouncing();
startWatchingNode();
startWatchingOutbox();
startSavingDrafts();
startKeepingNames();
startWatchingDumps();
startRetryingMedia();
startFollowingCore();
startCatchingDrops();
addEventListener('keydown', leaveFieldOnEscape);
if (token) connect(token);

const root = document.getElementById('root');
if (!root) throw new Error('The page has no root element.');
createRoot(root).render(
  <StrictMode>
    <App hasToken={token !== undefined} />
  </StrictMode>,
);
