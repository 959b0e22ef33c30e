import { Menu, nativeImage, Notification, Tray } from 'electron';
import { iconPath } from './icon';

const ICON_SIDE = process.platform === 'linux' ? 32 : 16;

export interface TrayActions {
  open(): void;
  quit(): void;
}

/** The tray icon, which is shown while the app runs with its window closed. */
export class TrayIcon {
  readonly #actions: TrayActions;
  #tray: Tray | undefined;
  #hasExplained = false;

  constructor(actions: TrayActions) {
    this.#actions = actions;
  }

  show(): void {
    if (this.#tray) return;
    const { open, quit } = this.#actions;
    const icon = nativeImage.createFromPath(iconPath());
    this.#tray = new Tray(icon.resize({ width: ICON_SIDE, height: ICON_SIDE })).on('click', open);
    this.#tray.setToolTip('Fiveleaf is hosting your boards');
    this.#tray.setContextMenu(
      Menu.buildFromTemplate([
        { label: 'Open Fiveleaf', click: open },
        { type: 'separator' },
        { label: 'Quit', click: quit },
      ]),
    );

    if (this.#hasExplained || !Notification.isSupported()) return;
    this.#hasExplained = true;
    // Some desktops show no tray at all.
    const body = 'Your boards stay online. Click the tray icon, or start Fiveleaf again, to get the window back.';
    new Notification({ title: 'Fiveleaf is still running', body, icon, silent: true }).on('click', open).show();
  }

  hide(): void {
    this.#tray?.destroy();
    this.#tray = undefined;
  }
}
