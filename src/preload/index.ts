// Runs sandboxed in the window's main frame, before the page. The page gets these functions, and never `ipcRenderer`.
import { contextBridge, ipcRenderer } from 'electron';
import { CHANNELS, DESKTOP_GLOBAL, type Desktop } from '#shared/api/desktop';

const desktop: Desktop = {
  chooseFile: (request) => ipcRenderer.invoke(CHANNELS.chooseFile, request),
  chooseFolder: (request) => ipcRenderer.invoke(CHANNELS.chooseFolder, request),
  // The IPC event is withheld, because it leads to `ipcRenderer`.
  onCoreMoved: (listener) => void ipcRenderer.on(CHANNELS.onCoreMoved, (_event, address: string) => listener(address)),
};

contextBridge.exposeInMainWorld(DESKTOP_GLOBAL, desktop);
