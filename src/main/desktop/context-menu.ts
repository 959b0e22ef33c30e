import path from 'node:path';
import { clipboard, Menu, type BrowserWindow, type WebContents } from 'electron';
import { mediaPath } from '#shared/api/routes';
import { contextTemplate } from './context-template';
import { openInBrowser } from './system-browser';
import { tellPage } from './tell-page';

const NAME_LENGTH = 12;

function saveMedia(contents: WebContents, origin: string, id: string): void {
  const url = origin + mediaPath(id, 'file');
  contents.session.once('will-download', (_event, item) => {
    // Named after its URL, every download would be called "file".
    const defaultPath = id.slice(0, NAME_LENGTH) + path.extname(item.getFilename());
    if (item.getURL() === url) item.setSaveDialogOptions({ defaultPath });
  });
  contents.downloadURL(url);
}

export function installContextMenu(window: BrowserWindow, origin: () => string): void {
  const contents = window.webContents;
  contents.on('context-menu', (_event, params) => {
    const { x, y, frame } = params;
    const template = contextTemplate({ ...params, isFramed: Boolean(frame?.parent) }, origin(), {
      replaceWord: (word) => contents.replaceMisspelling(word),
      learnWord: (word) => void contents.session.addWordToSpellCheckerDictionary(word),
      openInBrowser: (url) => openInBrowser(url, origin),
      openInTab: (route) => tellPage(contents, { openInTab: route }),
      copyText: (text) => void clipboard.writeText(text),
      copyPicture: () => contents.copyImageAt(x, y),
      copyFrame: 'copyVideoFrameAt' in contents ? () => contents.copyVideoFrameAt(x, y) : undefined,
      saveMedia: (id) => saveMedia(contents, origin(), id),
    });
    if (template.length > 0) Menu.buildFromTemplate(template).popup({ window });
  });
}
