import path from 'node:path';
import { app, BrowserWindow, nativeTheme } from 'electron';

/** Stays hidden until the page has painted, so that it never flashes in the wrong colour. */
export function createMainWindow(): BrowserWindow {
  const window = new BrowserWindow({
    title: app.name,
    icon: path.join(app.getAppPath(), 'resources', 'icon.png'),
    width: 1200,
    height: 800,
    minWidth: 640,
    minHeight: 480,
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
  window.once('ready-to-show', () => window.show());
  return window;
}

export function bringToFront(window: BrowserWindow): void {
  if (window.isMinimized()) window.restore();
  window.focus();
}
