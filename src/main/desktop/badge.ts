import { app, type BrowserWindow } from 'electron';
import { dot } from './dot';

const SIDE = 16;

/** Returns the function that puts the number of unread replies on the app's icon. */
export function badgeOf(window: BrowserWindow): (count: number) => void {
  if (process.platform !== 'win32') return (count) => void app.setBadgeCount(count);

  // Windows has no count, only a picture over the taskbar's button, which goes when the window is hidden.
  let shown = 0;
  const draw = (): void =>
    window.setOverlayIcon(shown > 0 ? dot('replies', SIDE) : null, shown > 0 ? `Replies to you: ${shown}` : '');
  window.on('show', draw).on('focus', () => window.flashFrame(false));
  return (count) => {
    if (window.isDestroyed() || count === shown) return;
    window.flashFrame(count > shown && !window.isFocused());
    shown = count;
    draw();
  };
}
