import { setTimeout as delay } from 'node:timers/promises';
import { app, dialog } from 'electron';
import { connectToCore } from '../launch/connect-to-core';
import { loginUrl, originOf, type Contact } from '../launch/contact';
import type { Home } from '../launch/home';
import { keepCore } from './core-keeper';
import { coreLaunch } from './core-launch';
import { harden } from './harden';
import { bringToFront, createMainWindow } from './main-window';
import { installMenus } from './menu';
import { reportUp } from './parent';
import { isAppPage } from './url-policy';

/** A core that takes longer than this to stop is left to finish by itself. */
const RELEASE_MS = 20_000;

/** `npm run dev` puts its own server, with hot reload, in front of the core. */
function pageUrl(contact: Contact): URL {
  const devOrigin = app.isPackaged ? undefined : process.env.FIVELEAF_DEV_ORIGIN;
  return new URL(loginUrl(contact).replace(originOf(contact), devOrigin || originOf(contact)));
}

/** Resolves if the user chooses to try again. Otherwise the app quits. */
async function offerRetry(message: string, detail: string): Promise<void> {
  await reportUp();
  const buttons = ['Try again', 'Quit'];
  const { response } = await dialog.showMessageBox({ type: 'error', message, detail, buttons, cancelId: 1 });
  if (response === 0) return;
  app.quit();
  await new Promise(() => undefined);
}

/** Opens the window on the data folder's core, and holds that core until the app quits. */
export async function runShell(home: Home): Promise<void> {
  let page: URL | undefined;
  harden(() => page?.origin);
  await app.whenReady();

  const window = createMainWindow();
  const contents = window.webContents;
  let loaded = false;
  installMenus(window);
  window.once('ready-to-show', () => void reportUp());
  app.on('second-instance', () => window.isDestroyed() || bringToFront(window));

  function load(): void {
    if (!page || window.isDestroyed()) return;
    loaded = true;
    // A failure also arrives as `did-fail-load`.
    window.loadURL(page.href).catch(() => undefined);
  }
  contents.on('did-fail-load', (_event, _code, _description, _url, isMainFrame) => (loaded &&= !isMainFrame));
  // Going to `about:blank` makes no request, so it cannot be refused, only undone.
  contents.on('did-navigate', (_event, url) => isAppPage(url, page?.origin) || load());
  contents.on('render-process-gone', (_event, { reason }) => {
    if (reason === 'clean-exit') return;
    // Before the first paint this means that Electron does not work here, and the browser is the way out.
    if (!window.isVisible() && !window.isMinimized()) app.exit(1);
    else void offerRetry('Fiveleaf’s window stopped working.', `Your drafts are kept. (${reason})`).then(load);
  });

  const core = keepCore({
    connect: () => connectToCore(coreLaunch(home, app.getAppPath())),
    onConnected: (contact) => {
      const previous = page;
      page = pageUrl(contact);
      // At the same address the page reconnects by itself, and keeps its place.
      if (!loaded || page.href !== previous?.href) load();
    },
    onGivenUp: (cause) => offerRetry('Fiveleaf cannot run.', cause),
  });

  app.on('window-all-closed', () => app.quit());
  app.on('will-quit', (event) => {
    event.preventDefault();
    app.releaseSingleInstanceLock();
    void Promise.race([core.release(), delay(RELEASE_MS)]).finally(() => app.exit());
  });
}
