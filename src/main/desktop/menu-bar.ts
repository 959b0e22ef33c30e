import type { MenuItemConstructorOptions as Item } from 'electron';
import { COMMAND_IDS, COMMANDS, type CommandId, type Group } from '#shared/model/commands';
import { bindingsOf, type ChangedKeys } from '#shared/model/key-bindings';
import { partsOf } from '#shared/model/shortcuts';
import type { ZoomChange } from './zoom';

export interface MenuBarActions {
  run(command: CommandId): void;
  zoom(change: ZoomChange): void;
  quit(): void;
}

const LINE: Item = { type: 'separator' };

/** On macOS a menu takes its accelerator even in a text field, where Alt alone types or moves the caret. */
function suitsMenu(shortcut: string, isMac: boolean): boolean {
  const { modifiers } = partsOf(shortcut);
  return modifiers.some((name) => name !== 'Shift' && !(isMac && name === 'Alt'));
}

export function menuBar(platform: NodeJS.Platform, keys: ChangedKeys, { run, zoom, quit }: MenuBarActions): Item[] {
  const isMac = platform === 'darwin';
  const bindings = bindingsOf(keys, isMac);

  function item(id: CommandId): Item {
    const accelerator = bindings[id].find((shortcut) => suitsMenu(shortcut, isMac));
    // The page handles the keys. macOS registers them anyway, but passes on only those that the page has left alone.
    return { id, label: COMMANDS[id].label, accelerator, registerAccelerator: false, click: () => run(id) };
  }
  const group = (name: Group): Item[] => COMMAND_IDS.filter((id) => COMMANDS[id].group === name).map(item);
  const zoomItem = (change: ZoomChange, label: string, key: string): Item => ({
    label,
    accelerator: `CommandOrControl+${key}`,
    click: () => zoom(change),
  });

  return [
    {
      label: isMac ? 'Fiveleaf' : 'File',
      submenu: [
        ...(isMac ? ([{ role: 'about' }, { role: 'hide' }, LINE] as const) : []),
        ...group('App'),
        LINE,
        { role: 'close', label: 'Close the window', accelerator: 'CommandOrControl+Shift+W' },
        { id: 'quit', label: 'Quit', accelerator: 'CommandOrControl+Q', click: quit },
      ],
    },
    { role: 'editMenu' },
    {
      label: 'View',
      submenu: [
        ...group('Media'),
        LINE,
        { id: 'resetZoom', ...zoomItem('reset', 'Actual size', '0') },
        { id: 'zoomIn', ...zoomItem('in', 'Zoom in', 'Plus') },
        { ...zoomItem('in', 'Zoom in', '='), visible: false },
        { id: 'zoomOut', ...zoomItem('out', 'Zoom out', '-') },
        LINE,
        { role: 'reload' },
        { role: 'togglefullscreen' },
        { role: 'toggleDevTools' },
      ],
    },
    { label: 'Go', submenu: group('Going') },
    { label: 'Thread', submenu: [...group('Reading'), LINE, ...group('Posting')] },
  ];
}
