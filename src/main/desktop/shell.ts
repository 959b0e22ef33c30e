import { setTimeout as delay } from 'node:timers/promises';
import { app, session } from 'electron';
import { connectToCore } from '#common/launch/connect-to-core';
import { loginUrl, originOf, type Contact } from '#common/launch/contact';
import type { CoreConnection } from '#common/launch/core-connection';
import type { Home } from '#common/launch/home';
import { keepCore } from './core-keeper';
import { coreLaunch } from './core-launch';
import { followKeys, followReplies, followSpelling } from './follow-core';
import { followLink } from './follow-link';
import { harden } from './harden';
import { listenForLinks } from './incoming-links';
import { openMainWindow, type MainWindow } from './main-window';
import { Notifier } from './notifier';
import { offerRetry } from './offer-retry';
import { spellCheckOf, spellingLanguages } from './spell-check';
import { boardsAtStake, quitAfterAsking } from './stay-online';
import { TrayIcon } from './tray';

/** A core that takes longer than this to stop is left to finish by itself. */
const RELEASE_MS = 20_000;

/** `npm run dev` puts its own server, with hot reload, in front of the core. */
function pageUrl(contact: Contact): URL {
  const devOrigin = app.isPackaged ? undefined : process.env.FIVELEAF_DEV_ORIGIN;
  return new URL(loginUrl(contact).replace(originOf(contact), devOrigin || originOf(contact)));
}

/** Opens the window on the data folder's core, and holds that core until the app quits. */
export async function runShell(home: Home): Promise<void> {
  let page: URL | undefined;
  let window: MainWindow | undefined;
  let connection: CoreConnection | undefined;
  harden(() => page?.origin);
  const followLinks = listenForLinks();
  await app.whenReady();

  const quit = (): void => void boardsAtStake(connection).then(quitAfterAsking);
  const tray = new TrayIcon({ open, quit });
  function open(): void {
    window?.bringToFront();
    tray.hide();
  }
  async function close(): Promise<void> {
    if ((await boardsAtStake(connection)).length === 0) return app.quit();
    window?.hide();
    tray.show();
  }

  const notifier = new Notifier((request) => {
    open();
    window?.tell(request);
  });
  const checker = session.defaultSession;
  const languages = spellingLanguages(app.getPreferredSystemLanguages(), checker.availableSpellCheckerLanguages);
  const setSpelling = spellCheckOf(checker, languages);

  const installation = { appFolder: app.getAppPath(), resources: app.isPackaged ? process.resourcesPath : undefined };
  const core = keepCore({
    connect: () => connectToCore(coreLaunch(home, installation)),
    onConnected: (contact, held) => {
      connection = held;
      page = pageUrl(contact);
      if (window) window.show(page);
      else window = openMainWindow(page, { close: () => void close(), open, quit });
      followReplies(held.api, { onNotices: (notices) => notifier.showReplies(notices), onCount: window.setBadge });
      held.api.onEvent((event) => event.type === 'owner-notice' && notifier.showToOwner(event));
      followSpelling(held.api, setSpelling);
      followKeys(held.api, window.setKeys);
      const shown = window;
      followLinks(async (link) => {
        await shown.revealed;
        open();
        await followLink(link, shown, held.api);
      });
    },
    onGivenUp: (cause) => offerRetry('Fiveleaf cannot run.', cause),
  });

  app.on('second-instance', open);
  app.on('activate', open);
  app.on('window-all-closed', () => app.quit());
  app.on('will-quit', (event) => {
    event.preventDefault();
    app.releaseSingleInstanceLock();
    void Promise.race([core.release(), delay(RELEASE_MS)]).finally(() => app.exit());
  });
}
