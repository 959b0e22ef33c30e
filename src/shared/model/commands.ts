export interface Command {
  label: string;
  group: 'Reading' | 'Posting' | 'Media' | 'Going' | 'App';
  /** A key as `KeyboardEvent.key` names it, which works outside text fields. */
  key?: string;
  /** A shortcut in Electron's notation. It works in text fields too, unless a browser reserves it. */
  chord?: string;
}

/** What the keyboard, the palette and the window's menus can ask of the page. */
export const COMMANDS = {
  nextPost: { group: 'Reading', label: 'Next post', key: 'j' },
  previousPost: { group: 'Reading', label: 'Previous post', key: 'k' },
  firstUnread: { group: 'Reading', label: 'First unread post', key: 'u' },
  markUnread: { group: 'Reading', label: 'Mark as unread', key: 'U' },
  markRead: { group: 'Reading', label: 'Mark as read', key: 'R' },
  find: { group: 'Reading', label: 'Find in this page', key: '/', chord: 'CommandOrControl+F' },
  watch: { group: 'Reading', label: 'Watch or stop watching', key: 'w' },
  save: { group: 'Reading', label: 'Save the thread', key: 's' },
  reply: { group: 'Posting', label: 'Write a post', key: 'r' },
  quote: { group: 'Posting', label: 'Quote the selected post', key: 'q' },
  send: { group: 'Posting', label: 'Send', chord: 'CommandOrControl+Enter' },
  gallery: { group: 'Media', label: 'Gallery', key: 'g' },
  expandAll: { group: 'Media', label: 'Expand or shrink all pictures', key: 'e' },
  workMode: { group: 'Media', label: 'Work mode on or off', key: 'm' },
  back: { group: 'Going', label: 'Back', key: 'b', chord: 'Alt+Left' },
  forward: { group: 'Going', label: 'Forward', key: 'f', chord: 'Alt+Right' },
  catalog: { group: 'Going', label: 'Catalog', key: 'c' },
  index: { group: 'Going', label: 'Index', key: 'i' },
  address: { group: 'Going', label: 'Type an address', key: 'a', chord: 'CommandOrControl+L' },
  history: { group: 'Going', label: 'History', key: 'h' },
  newTab: { group: 'App', label: 'New tab', key: 't', chord: 'CommandOrControl+T' },
  closeTab: { group: 'App', label: 'Close the tab', key: 'x', chord: 'CommandOrControl+W' },
  reopenTab: { group: 'App', label: 'Reopen the closed tab', key: 'T', chord: 'CommandOrControl+Shift+T' },
  nextTab: { group: 'App', label: 'Next tab', key: ']', chord: 'Control+Tab' },
  previousTab: { group: 'App', label: 'Previous tab', key: '[', chord: 'Control+Shift+Tab' },
  palette: { group: 'App', label: 'Command palette', chord: 'CommandOrControl+K' },
  settings: { group: 'App', label: 'Settings', chord: 'CommandOrControl+,' },
  shortcuts: { group: 'App', label: 'Keyboard shortcuts', key: '?' },
} as const satisfies Record<string, Command>;

export type CommandId = keyof typeof COMMANDS;

/** The shell speaks to the page with a `CustomEvent` of this type on its window, whose `detail` is a `ShellRequest`. */
export const SHELL_EVENT = 'fiveleaf-shell';

export type ShellRequest =
  | { command: CommandId }
  | { openPost: { thread: { site: string; board: string; thread: string }; postId: string } }
  /** A route to open in a background tab, from its `#` on. */
  | { openInTab: string }
  /** A route from a link that the system opened. Its tab comes to the front. */
  | { openLink: string };
