import { setTimeout as delay } from 'node:timers/promises';
import { app, session } from 'electron';
import type { ShellRequest } from '#shared/model/commands';
import { connectToCore } from '#common/launch/connect-to-core';
import { loginUrl, originOf, type Contact } from '#common/launch/contact';
import type { CoreConnection } from '#common/launch/core-connection';
import type { Home } from '#common/launch/home';
import { keepCore } from './core-keeper';
import { coreLaunch } from './core-launch';
import { followKeys, followReplies, followSpelling } from './follow-core';
import { followLink } from './follow-link';
import { harden } from './harden';
import { hasTray } from './has-tray';
import { listenForLinks } from './incoming-links';
import { openMainWindow, type MainWindow } from './main-window';
import { Notifier } from './notifier';
import { offerRetry } from './offer-retry';
import { spellCheckOf, spellingLanguages } from './spell-check';
import { decideClosing, quitAfterAsking } from './stay-online';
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
  harden(
    () => page?.origin,
    () => connection !== undefined,
  );
  const followLinks = listenForLinks();
  await app.whenReady();

  const quit = (): void => void quitAfterAsking(connection);
  const tray = new TrayIcon({ open, quit });
  const notifier = new Notifier(open);
  function open(request?: ShellRequest): void {
    window?.bringToFront();
    tray.hide();
    if (request) window?.tell(request);
  }
  async function close(): Promise<void> {
    const decision = await decideClosing(connection);
    if (decision === 'quit') app.quit();
    if (decision !== 'stay') return;
    if (await hasTray()) {
      window?.hide();
      tray.show('Click the tray icon, or start Fiveleaf again, to get the window back.');
    } else {
      window?.minimize();
      tray.show('No tray was found, so the window is minimised. To end Fiveleaf, choose Quit in its File menu.');
    }
  }
  /** Closing again while a question is open does not ask it twice. */
  let closing: Promise<void> | undefined;
  const closeOnce = (): void => void (closing ??= close().finally(() => (closing = undefined)));

  const checker = session.defaultSession;
  const languages = spellingLanguages(app.getPreferredSystemLanguages(), checker.availableSpellCheckerLanguages);
  const setSpelling = spellCheckOf(checker, languages);

  const installation = { appFolder: app.getAppPath(), resources: app.isPackaged ? process.resourcesPath : undefined };
  const core = keepCore({
    connect: () => connectToCore(coreLaunch(home, installation)),
    onConnected: (contact, held) => {
      connection = held;
      void held.closed.then(() => (connection = undefined));
      page = pageUrl(contact);
      if (window) window.show(page);
      else window = openMainWindow(page, { close: closeOnce, open, quit });
      followReplies(held.api, {
        onNotices: (notices) => notifier.showReplies(notices),
        onCount: window.setBadge,
        onWatched: (watched) => tray.setWatched(watched),
      });
      held.api.onEvent((event) => {
        if (event.type === 'owner-notice') notifier.showToOwner(event);
        if (event.type === 'outbox' && tray.isShown) notifier.showIfHeldUp(event.entry);
        if (event.type === 'dump' && tray.isShown) notifier.showIfPaused(event.dump);
      });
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

  app.on('second-instance', () => open());
  app.on('activate', () => open());
  app.on('window-all-closed', () => app.quit());
  app.on('will-quit', (event) => {
    event.preventDefault();
    app.releaseSingleInstanceLock();
    void Promise.race([core.release(), delay(RELEASE_MS)]).finally(() => app.exit());
  });
}
