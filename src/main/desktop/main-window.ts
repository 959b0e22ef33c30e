import path from 'node:path';
import { app, BrowserWindow, Menu, nativeTheme, screen } from 'electron';
import { CHANNELS } from '#shared/api/desktop';
import type { CommandId, ShellRequest } from '#shared/model/commands';
import type { ChangedKeys } from '#shared/model/key-bindings';
import { badgeOf } from './badge';
import { installContextMenu } from './context-menu';
import { iconPath } from './icon';
import { menuBar } from './menu-bar';
import { offerRetry } from './offer-retry';
import { reportStarted } from './parent';
import { servePickers } from './pickers';
import { rememberWindow } from './remember-window';
import { tellPage } from './tell-page';
import { hasOrigin, isAppPage } from './url-policy';
import { placeOn, readWindowState, type WindowState } from './window-state';

export interface MainWindow {
  /** Resolves when the window is first shown. */
  revealed: Promise<void>;
  /** Shows the page of this core. An open page keeps its view: it reconnects, or moves itself to a new port. */
  show(page: URL): void;
  bringToFront(): void;
  hide(): void;
  minimize(): void;
  tell(request: ShellRequest): void;
  setBadge(count: number): void;
  /** Makes the menu bar show and obey the user's keys. */
  setKeys(keys: ChangedKeys): void;
}

export interface WindowActions {
  /** The user has asked to close the window, which stays as it is until it is hidden or the app quits. */
  close(): void;
  /** Brings the window back, also from the tray. */
  open(): void;
  quit(): void;
}

function createWindow({ bounds }: WindowState): BrowserWindow {
  const areas = screen.getAllDisplays().map(({ workArea }) => workArea);
  return new BrowserWindow({
    title: app.name,
    icon: iconPath(),
    ...placeOn(areas, bounds),
    minWidth: 420,
    minHeight: 480,
    // The window stays hidden until the page has loaded, and has the page's colour, so that it never flashes white.
    show: false,
    backgroundColor: nativeTheme.shouldUseDarkColors ? '#1d1f21' : '#eef2ff',
    webPreferences: {
      preload: path.join(app.getAppPath(), 'out', 'preload', 'index.cjs'),
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      webviewTag: false,
      // This preference cannot be changed later, so it is always on, and the user's setting switches the session's
      // checker.
      spellcheck: true,
    },
  });
}

export function openMainWindow(firstPage: URL, actions: WindowActions): MainWindow {
  const stateFile = path.join(app.getPath('userData'), 'window-state.json');
  const state = readWindowState(stateFile);
  const window = createWindow(state);
  const zoom = rememberWindow(window, stateFile, state);
  const contents = window.webContents;
  let page = firstPage;
  let shown = false;
  let failed = false;
  let quitting = false;
  let onRevealed: () => void;
  const revealed = new Promise<void>((resolve) => (onRevealed = resolve));

  function load(): void {
    if (window.isDestroyed()) return;
    failed = false;
    // A failure also arrives as `did-fail-load`.
    window.loadURL(page.href).catch(() => undefined);
  }

  function reveal(): void {
    if (shown) return;
    shown = true;
    // `maximize` also shows the window, so it cannot be called earlier.
    if (state.maximized) window.maximize();
    window.show();
    onRevealed();
    void reportStarted();
  }

  function run(command: CommandId): void {
    // On macOS the menus can be used while the window is hidden.
    if (!window.isVisible()) actions.open();
    tellPage(contents, { command });
  }

  function setKeys(keys: ChangedKeys): void {
    Menu.setApplicationMenu(Menu.buildFromTemplate(menuBar(process.platform, keys, { run, zoom, quit: actions.quit })));
  }

  window.once('ready-to-show', reveal);
  // On Linux a hidden window sometimes never paints, and so is never ready to show.
  contents.once('did-finish-load', reveal);
  contents.on('did-fail-load', (_event, _code, _description, url, isMainFrame) => {
    if (!isMainFrame) return;
    failed = true;
    // A reload asked for a port that the core has left.
    if (!hasOrigin(url, page.origin)) load();
  });
  contents.on('did-navigate', (_event, url) => {
    // Going to `about:blank` makes no request, so it cannot be refused, only undone.
    if (!isAppPage(url, page.origin)) load();
  });
  contents.on('render-process-gone', (_event, { reason }) => {
    // A crash before the window shows means that Electron does not work here. Exiting makes the command offer a
    // browser.
    if (!shown) app.exit(1);
    else if (reason !== 'clean-exit') {
      void offerRetry('Fiveleaf’s window stopped working.', `Your drafts are kept. (${reason})`).then(load);
    }
  });
  app.on('before-quit', () => (quitting = true));
  window.on('restore', () => actions.open());
  window.on('session-end', () => (quitting = true));
  window.on('close', (event) => {
    if (quitting) return;
    event.preventDefault();
    actions.close();
  });
  setKeys({});
  installContextMenu(window, () => page.origin);
  servePickers(window, () => page.origin);
  load();

  return {
    revealed,
    show(next) {
      if (next.href === page.href && !failed) return;
      const hasMoved = next.origin !== page.origin;
      page = next;
      if (window.isDestroyed()) return;
      const isAlive = !failed && !contents.isLoadingMainFrame() && !contents.isCrashed();
      // What is typed is in the old origin's storage, which only the page can take along.
      if (hasMoved && isAlive) contents.send(CHANNELS.onCoreMoved, next.href);
      else load();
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
    minimize() {
      if (!window.isDestroyed()) window.minimize();
    },
    tell: (request) => tellPage(contents, request),
    setBadge: badgeOf(window),
    setKeys,
  };
}
