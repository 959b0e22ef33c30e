import type { BrowserWindow } from 'electron';
import { writeWindowState, type WindowState } from './window-state';
import { nextZoom, type ZoomChange } from './zoom';

/** Saving is debounced by this long, because dragging the window fires an event at every step. */
const SETTLE_MS = 500;

/** Keeps `file` up to date with the window's place and zoom. Returns the function that zooms. */
export function rememberWindow(window: BrowserWindow, file: string, first: WindowState): (change: ZoomChange) => void {
  const contents = window.webContents;
  const state = { ...first };
  let timer: NodeJS.Timeout | undefined;

  function save(): void {
    clearTimeout(timer);
    // A hidden, minimised or full-screen window does not report the state to restore.
    if (!window.isDestroyed() && window.isVisible() && !window.isMinimized() && !window.isFullScreen()) {
      state.maximized = window.isMaximized();
      // Some window managers leave Electron not knowing the normal bounds of a maximised window.
      if (!state.maximized) state.bounds = window.getBounds();
    }
    writeWindowState(file, state);
  }

  function saveSoon(): void {
    clearTimeout(timer);
    timer = setTimeout(save, SETTLE_MS);
  }

  function zoom(change: ZoomChange): void {
    state.zoom = nextZoom(state.zoom, change);
    contents.setZoomFactor(state.zoom);
    saveSoon();
  }

  window.on('resize', saveSoon).on('move', saveSoon).on('maximize', saveSoon).on('unmaximize', saveSoon);
  window.on('close', save);
  // Chromium keeps its zoom for each origin, and the core's port may change, so the zoom is set after each navigation.
  contents.on('did-navigate', () => contents.setZoomFactor(state.zoom));
  contents.on('zoom-changed', (_event, direction) => zoom(direction));
  return zoom;
}
