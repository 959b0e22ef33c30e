/**
 * Where a group's keys work. Those of `gallery` and `moderation` come before the app's there, and those of `text` work
 * only in a post's text.
 */
export const SCOPES = {
  Reading: 'app',
  Catalog: 'app',
  Posting: 'app',
  Markup: 'text',
  Media: 'app',
  Going: 'app',
  App: 'app',
  Gallery: 'gallery',
  Choosing: 'moderation',
  Acting: 'moderation',
  Lists: 'moderation',
} as const;

export type Group = keyof typeof SCOPES;
export type Scope = (typeof SCOPES)[Group];

/** A command, with the shortcuts that it has until the user changes them. */
export interface Command {
  label: string;
  group: Group;
  /** A key as `KeyboardEvent.key` names it, which works outside text fields. */
  key?: string;
  otherKey?: string;
  /** A shortcut in Electron's notation. It works in text fields too, unless a browser reserves it. */
  chord?: string;
  /** A further shortcut on a Mac. */
  macChord?: string;
  /** Whether a key that is held down runs it again and again. By default it does, except in moderation. */
  repeats?: boolean;
}

/** What the keyboard, the palette and the window's menus can ask of the page. */
export const COMMANDS = {
  nextPost: { group: 'Reading', label: 'Next post', key: 'j' },
  previousPost: { group: 'Reading', label: 'Previous post', key: 'k' },
  cardLeft: { group: 'Catalog', label: 'Previous card', key: 'ArrowLeft' },
  cardRight: { group: 'Catalog', label: 'Next card', key: 'ArrowRight' },
  cardUp: { group: 'Catalog', label: 'Card above', key: 'ArrowUp' },
  cardDown: { group: 'Catalog', label: 'Card below', key: 'ArrowDown' },
  firstCard: { group: 'Catalog', label: 'First card', key: 'Home' },
  lastCard: { group: 'Catalog', label: 'Last card', key: 'End' },
  firstUnread: { group: 'Reading', label: 'First unread post', key: 'u' },
  markUnread: { group: 'Reading', label: 'Mark as unread', key: 'U' },
  markRead: { group: 'Reading', label: 'Mark as read', key: 'R' },
  nextReplyToMe: { group: 'Reading', label: 'Next reply to me', key: 'y' },
  hide: { group: 'Reading', label: 'Hide the selected post or thread', key: 'd', repeats: false },
  newOrder: { group: 'Reading', label: 'Show the board’s new order', key: 'n' },
  find: { group: 'Reading', label: 'Find in this page', key: '/', chord: 'CommandOrControl+F' },
  replyTree: { group: 'Reading', label: 'Reply tree on or off', key: 'v' },
  picturesOnly: { group: 'Reading', label: 'Pictures only on or off', key: 'p' },
  watch: { group: 'Reading', label: 'Watch or stop watching', key: 'w' },
  save: { group: 'Reading', label: 'Save the thread', key: 's' },
  reply: { group: 'Posting', label: 'Write a post', key: 'r' },
  quote: { group: 'Posting', label: 'Quote the selected post', key: 'q' },
  attach: { group: 'Posting', label: 'Attach a file', chord: 'CommandOrControl+O', repeats: false },
  floatForm: { group: 'Posting', label: 'Float or dock the form' },
  send: { group: 'Posting', label: 'Send', chord: 'CommandOrControl+Enter' },
  gallery: { group: 'Media', label: 'Gallery', key: 'g' },
  expand: { group: 'Media', label: 'Expand or shrink the picture', key: 'o', repeats: false },
  expandAll: { group: 'Media', label: 'Expand or shrink all pictures', key: 'e' },
  workMode: { group: 'Media', label: 'Work mode on or off', key: 'm' },
  back: { group: 'Going', label: 'Back', key: 'b', chord: 'Alt+Left', macChord: 'CommandOrControl+[' },
  forward: { group: 'Going', label: 'Forward', key: 'f', chord: 'Alt+Right', macChord: 'CommandOrControl+]' },
  catalog: { group: 'Going', label: 'Catalog', key: 'c' },
  index: { group: 'Going', label: 'Index', key: 'i' },
  address: { group: 'Going', label: 'Type an address', key: 'a', chord: 'CommandOrControl+L' },
  history: { group: 'Going', label: 'History', key: 'h' },
  newTab: { group: 'App', label: 'New tab', key: 't', chord: 'CommandOrControl+T' },
  closeTab: { group: 'App', label: 'Close the tab', key: 'x', chord: 'CommandOrControl+W' },
  reopenTab: { group: 'App', label: 'Reopen the closed tab', key: 'T', chord: 'CommandOrControl+Shift+T' },
  nextTab: { group: 'App', label: 'Next tab', key: ']', chord: 'Control+Tab' },
  previousTab: { group: 'App', label: 'Previous tab', key: '[', chord: 'Control+Shift+Tab' },
  sidebar: { group: 'App', label: 'Show or hide the sidebar', key: '\\' },
  palette: { group: 'App', label: 'Command palette', chord: 'CommandOrControl+K' },
  settings: { group: 'App', label: 'Settings', chord: 'CommandOrControl+,' },
  shortcuts: { group: 'App', label: 'Keyboard shortcuts', key: '?' },

  markSpoiler: { group: 'Markup', label: 'Spoiler text', chord: 'CommandOrControl+S' },
  markCode: { group: 'Markup', label: 'Code', chord: 'CommandOrControl+E' },
  markMath: { group: 'Markup', label: 'Inline formula', chord: 'CommandOrControl+M' },
  markEquation: { group: 'Markup', label: 'Formula on its own line', chord: 'CommandOrControl+Shift+M' },

  galleryNext: { group: 'Gallery', label: 'Next file', key: 'ArrowRight', otherKey: 'j' },
  galleryPrevious: { group: 'Gallery', label: 'Previous file', key: 'ArrowLeft', otherKey: 'k' },
  galleryFirst: { group: 'Gallery', label: 'First file', key: 'Home' },
  galleryLast: { group: 'Gallery', label: 'Last file', key: 'End' },
  galleryZoomIn: { group: 'Gallery', label: 'Zoom in', key: '+', otherKey: '=' },
  galleryZoomOut: { group: 'Gallery', label: 'Zoom out', key: '-' },
  galleryFit: { group: 'Gallery', label: 'Fit the window', key: '0' },
  galleryPlay: { group: 'Gallery', label: 'Reveal a spoiler, play or pause', key: ' ' },
  gallerySave: { group: 'Gallery', label: 'Save this file', key: 's', repeats: false },
  galleryPost: { group: 'Gallery', label: 'Go to this post', key: 'p' },
  galleryClose: { group: 'Gallery', label: 'Close the gallery', key: 'g' },

  modNext: { group: 'Choosing', label: 'Next post', key: 'j', repeats: true },
  modPrevious: { group: 'Choosing', label: 'Previous post', key: 'k', repeats: true },
  modSelect: { group: 'Choosing', label: 'Select or deselect the post', key: 'x' },
  modSelectNext: { group: 'Choosing', label: 'Select and move down', key: 'J', repeats: true },
  modSelectPrevious: { group: 'Choosing', label: 'Select and move up', key: 'K', repeats: true },
  modSelectAll: { group: 'Choosing', label: 'Select all that match', key: '*' },
  modReload: { group: 'Choosing', label: 'Show new posts', key: 'n' },
  modApprove: { group: 'Acting', label: 'Approve', key: 'a' },
  modRemove: { group: 'Acting', label: 'Remove, or reject in the queue', key: 'r' },
  modPurge: { group: 'Acting', label: 'Purge', key: 'p' },
  modBan: { group: 'Acting', label: 'Ban', key: 'b' },
  modRestore: { group: 'Acting', label: 'Restore', key: 'u' },
  modDismiss: { group: 'Acting', label: 'Dismiss reports', key: 'd' },
  modOpen: { group: 'Acting', label: 'Open the post in its thread', key: 'o' },
  modList1: { group: 'Lists', label: 'First list', key: '1' },
  modList2: { group: 'Lists', label: 'Second list', key: '2' },
  modList3: { group: 'Lists', label: 'Third list', key: '3' },
  modList4: { group: 'Lists', label: 'Fourth list', key: '4' },
  modList5: { group: 'Lists', label: 'Fifth list', key: '5' },
  modList6: { group: 'Lists', label: 'Sixth list', key: '6' },
} as const satisfies Record<string, Command>;

export type CommandId = keyof typeof COMMANDS;

export const COMMAND_IDS = Object.keys(COMMANDS) as CommandId[];

export function scopeOf(id: CommandId): Scope {
  return SCOPES[COMMANDS[id].group];
}

/** The shell speaks to the page with a `CustomEvent` of this type on its window, whose `detail` is a `ShellRequest`. */
export const SHELL_EVENT = 'fiveleaf-shell';

export type ShellRequest =
  | { command: CommandId }
  | { openPost: { thread: { site: string; board: string; thread: string }; postId: string } }
  /** A route to open in a background tab, from its `#` on. */
  | { openInTab: string }
  /** A route from a link that the system opened. Its tab comes to the front. */
  | { openLink: string };
