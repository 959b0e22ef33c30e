import { Menu, nativeImage, Notification, Tray, type NativeImage } from 'electron';
import type { ShellRequest } from '#shared/model/commands';
import type { WatchedThread } from '#shared/model/watching';
import { dot } from './dot';
import { iconPath } from './icon';
import { trayNews, type TrayNews } from './tray-news';

const ICON_SIDE = process.platform === 'linux' ? 32 : 16;

export interface TrayActions {
  open(request?: ShellRequest): void;
  quit(): void;
}

function iconWith(mark: TrayNews['mark']): NativeImage {
  const icon = nativeImage.createFromPath(iconPath()).resize({ width: ICON_SIDE, height: ICON_SIDE });
  return mark === 'none' ? icon : dot(mark, ICON_SIDE / 2, icon);
}

/** The tray icon, which is shown while the app runs with its window closed, and tells what is new. */
export class TrayIcon {
  readonly #actions: TrayActions;
  #tray: Tray | undefined;
  #news = trayNews([]);
  #hasExplained = false;

  constructor(actions: TrayActions) {
    this.#actions = actions;
  }

  get isShown(): boolean {
    return this.#tray !== undefined;
  }

  /** `wayBack` tells the user, the first time, how to get the window back. */
  show(wayBack: string): void {
    const open = (): void => this.#actions.open();
    this.#tray ??= new Tray(iconWith(this.#news.mark)).on('click', open);
    this.#draw();

    if (this.#hasExplained || !Notification.isSupported()) return;
    this.#hasExplained = true;
    new Notification({ title: 'Fiveleaf is still running', body: wayBack, icon: iconPath(), silent: true })
      .on('click', open)
      .show();
  }

  setWatched(watched: readonly WatchedThread[]): void {
    const news = trayNews(watched);
    // Replacing the menu would close it under the pointer.
    if (JSON.stringify(news) === JSON.stringify(this.#news)) return;
    this.#news = news;
    this.#draw();
  }

  hide(): void {
    this.#tray?.destroy();
    this.#tray = undefined;
  }

  #draw(): void {
    if (!this.#tray) return;
    const { open, quit } = this.#actions;
    const { summary, mark, lines, unlisted } = this.#news;
    this.#tray.setImage(iconWith(mark));
    this.#tray.setToolTip(`Fiveleaf: ${summary}`);
    this.#tray.setContextMenu(
      Menu.buildFromTemplate([
        { label: 'Open Fiveleaf', click: () => open() },
        { type: 'separator' },
        // Some Linux trays show no tooltip.
        { label: summary, enabled: false },
        ...lines.map(({ label, request }) => ({ label, click: () => open(request) })),
        ...(unlisted > 0 ? [{ label: `${unlisted} more…`, click: () => open() }] : []),
        { type: 'separator' },
        { label: 'Quit', click: quit },
      ]),
    );
  }
}
