import { homedir } from 'node:os';
import path from 'node:path';
import { dialog, ipcMain, type BrowserWindow, type IpcMainInvokeEvent, type OpenDialogOptions } from 'electron';
import { z } from 'zod';
import { CHANNELS, type PickRequest } from '#shared/api/desktop';
import { isAppPage } from './url-policy';

const requestSchema: z.ZodType<PickRequest> = z.strictObject({
  title: z.string().min(1).max(100),
  startAt: z.string().max(4096).optional(),
});

const PROPERTIES: Record<string, OpenDialogOptions['properties']> = {
  // A link is kept as it is: certificates are renewed, and programs upgraded, by pointing the link at a new file.
  [CHANNELS.chooseFile]: ['openFile', 'showHiddenFiles', 'noResolveAliases'],
  [CHANNELS.chooseFolder]: ['openDirectory', 'createDirectory'],
};

/** Only a local, absolute path is used: Windows would sign in to the server that a network path names. */
function startingPath(typed = ''): string | undefined {
  const expanded = typed.replace(/^~(?=$|[/\\])/, () => homedir());
  return path.isAbsolute(expanded) && !/^[/\\]{2}|\0/.test(expanded) ? path.normalize(expanded) : undefined;
}

/** Answers the preload's calls for the system's pickers, if they come from the app's own page in `window`. */
export function servePickers(window: BrowserWindow, origin: () => string): void {
  const contents = window.webContents;
  const isOwnPage = ({ sender, senderFrame }: IpcMainInvokeEvent): boolean =>
    sender === contents && senderFrame === contents.mainFrame && isAppPage(senderFrame.url, origin());
  let isOpen = false;

  for (const [channel, properties] of Object.entries(PROPERTIES)) {
    ipcMain.handle(channel, async (event, given: unknown): Promise<string | null> => {
      if (!isOwnPage(event)) throw new Error('Only Fiveleaf’s own page may open a picker.');
      const { data: request } = requestSchema.safeParse(given);
      if (!request) throw new Error('A picker takes a short title and a path to start at, and nothing else.');
      if (isOpen) return null;
      isOpen = true;
      try {
        const options = { title: request.title, defaultPath: startingPath(request.startAt), properties };
        const { canceled, filePaths } = await dialog.showOpenDialog(window, options);
        return canceled ? null : (filePaths[0] ?? null);
      } finally {
        isOpen = false;
      }
    });
  }
}
