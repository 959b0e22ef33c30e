import type { MenuItemConstructorOptions as Item } from 'electron';
import { COMMANDS, type Command, type CommandId } from '#shared/model/commands';
import type { ZoomChange } from './zoom';

export interface MenuBarActions {
  run(command: CommandId): void;
  zoom(change: ZoomChange): void;
  quit(): void;
}

const LINE: Item = { type: 'separator' };
/** Back and forward have other shortcuts on macOS, where Alt+arrow moves the caret by a word. */
const MAC_CHORDS: Partial<Record<CommandId, string>> = { back: 'Command+[', forward: 'Command+]' };
const IDS = Object.keys(COMMANDS) as CommandId[];

export function menuBar(platform: NodeJS.Platform, { run, zoom, quit }: MenuBarActions): Item[] {
  const isMac = platform === 'darwin';

  function item(id: CommandId): Item {
    const { label, chord }: Command = COMMANDS[id];
    const accelerator = (isMac ? MAC_CHORDS[id] : undefined) ?? chord;
    // The page handles the keys. macOS registers them anyway, but passes on only those that the page has left alone.
    return { id, label, accelerator, registerAccelerator: false, click: () => run(id) };
  }
  const group = (name: Command['group']): Item[] => IDS.filter((id) => COMMANDS[id].group === name).map(item);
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
