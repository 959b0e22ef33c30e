import path from 'node:path';
import { app, BrowserWindow, nativeTheme } from 'electron';
import { installMenus } from './menu';
import { offerRetry } from './offer-retry';
import { reportUp } from './parent';
import { isAppPage } from './url-policy';

export interface MainWindow {
  /** Loads the page, unless it is loaded from that address already: it then reconnects, and keeps its place. */
  show(page: URL): void;
  bringToFront(): void;
  hide(): void;
}

export interface WindowActions {
  /** The user has asked to close the window, which stays as it is until it is hidden or the app quits. */
  close(): void;
  quit(): void;
}

function createWindow(): BrowserWindow {
  return new BrowserWindow({
    title: app.name,
    icon: path.join(app.getAppPath(), 'resources', 'icon.png'),
    width: 1200,
    height: 800,
    minWidth: 640,
    minHeight: 480,
    // Hidden until the page is there, and in the page's own colour, so that it never flashes white.
    show: false,
    backgroundColor: nativeTheme.shouldUseDarkColors ? '#1d1f21' : '#eef2ff',
    webPreferences: {
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      webviewTag: false,
      spellcheck: false,
    },
  });
}

export function openMainWindow(firstPage: URL, actions: WindowActions): MainWindow {
  const window = createWindow();
  const contents = window.webContents;
  let page = firstPage;
  let shown = false;
  let failed = false;
  let quitting = false;

  function load(): void {
    if (window.isDestroyed()) return;
    failed = false;
    // A failure also arrives as `did-fail-load`.
    window.loadURL(page.href).catch(() => undefined);
  }

  function reveal(): void {
    if (shown) return;
    shown = true;
    window.show();
    void reportUp();
  }

  window.once('ready-to-show', reveal);
  // On Linux a hidden window sometimes never paints, and so is never ready to show.
  contents.once('did-finish-load', reveal);
  contents.on('did-fail-load', () => (failed = true));
  contents.on('did-navigate', (_event, url) => {
    // Going to `about:blank` makes no request, so it cannot be refused, only undone.
    if (!isAppPage(url, page.origin)) load();
  });
  contents.on('render-process-gone', (_event, { reason }) => {
    // Before the window shows, this means that Electron does not work here, and the browser is the way out.
    if (!shown) app.exit(1);
    else if (reason !== 'clean-exit') {
      void offerRetry('Fiveleaf’s window stopped working.', `Your drafts are kept. (${reason})`).then(load);
    }
  });
  app.on('before-quit', () => (quitting = true));
  window.on('session-end', () => (quitting = true));
  window.on('close', (event) => {
    if (quitting) return;
    event.preventDefault();
    actions.close();
  });
  installMenus(window, actions.quit);
  load();

  return {
    show(next) {
      if (next.href === page.href && !failed) return;
      page = next;
      load();
    },
    bringToFront() {
      if (window.isDestroyed()) return;
      if (window.isMinimized()) window.restore();
      if (shown) window.show();
      window.focus();
    },
    hide() {
      if (!window.isDestroyed()) window.hide();
    },
  };
}
