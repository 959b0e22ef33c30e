// What the desktop window's preload gives the page. A browser has none of it.

export interface PickRequest {
  title: string;
  /** The path at which the picker opens. It may start with `~`. */
  startAt?: string;
}

export interface Desktop {
  /** Opens the system's picker. Gives the chosen path, or `null` if the user cancels. */
  chooseFile(request: PickRequest): Promise<string | null>;
  chooseFolder(request: PickRequest): Promise<string | null>;
  /** `listener` gets the login URL of a core that has come back on another port. */
  onCoreMoved(listener: (address: string) => void): void;
}

/** The name of the page's global that holds the `Desktop`. */
export const DESKTOP_GLOBAL = 'fiveleafDesktop';

export const CHANNELS = {
  chooseFile: 'choose-file',
  chooseFolder: 'choose-folder',
  onCoreMoved: 'core-moved',
} as const satisfies Record<keyof Desktop, string>;
