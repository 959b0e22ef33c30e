import { Menu, type BrowserWindow, type MenuItemConstructorOptions } from 'electron';

const MAC = process.platform === 'darwin';

/** The menu bar, and the editing menu that a browser would offer on a right click. */
export function installMenus(window: BrowserWindow, quit: () => void): void {
  // Through the page, because Electron's own history methods differ between the versions that this runs in.
  const go = (steps: number) => (): void => void window.webContents.executeJavaScript(`history.go(${steps})`);
  const bar: MenuItemConstructorOptions[] = [
    {
      label: MAC ? 'Fiveleaf' : 'File',
      submenu: [
        ...(MAC ? ([{ role: 'about' }, { role: 'hide' }] as const) : []),
        { role: 'close' },
        { id: 'quit', label: 'Quit', accelerator: 'CommandOrControl+Q', click: quit },
      ],
    },
    { role: 'editMenu' },
    {
      label: 'View',
      submenu: [
        { role: 'reload' },
        { type: 'separator' },
        { role: 'resetZoom' },
        { role: 'zoomIn' },
        { role: 'zoomIn', accelerator: 'CommandOrControl+=', visible: false },
        { role: 'zoomOut' },
        { type: 'separator' },
        { role: 'togglefullscreen' },
        { role: 'toggleDevTools' },
      ],
    },
    {
      label: 'Go',
      submenu: [
        { label: 'Back', accelerator: MAC ? 'Command+[' : 'Alt+Left', click: go(-1) },
        { label: 'Forward', accelerator: MAC ? 'Command+]' : 'Alt+Right', click: go(1) },
      ],
    },
  ];
  Menu.setApplicationMenu(Menu.buildFromTemplate(bar));

  window.webContents.on('context-menu', (_event, { isEditable, selectionText }) => {
    if (!isEditable && !selectionText) return;
    const roles = isEditable ? (['cut', 'copy', 'paste', 'selectAll'] as const) : (['copy'] as const);
    Menu.buildFromTemplate(roles.map((role) => ({ role }))).popup({ window });
  });
}
