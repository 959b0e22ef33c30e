// A shortcut is written as Electron writes an accelerator: `CommandOrControl+Shift+M`, `Alt+Left`, `F2`. A character
// that is pressed without Ctrl, Cmd or Alt is written as it is typed, so `J` is Shift and `j`.

export const MODIFIERS = ['CommandOrControl', 'Control', 'Alt', 'Shift'] as const;
export type Modifier = (typeof MODIFIERS)[number];

export const NAMED_KEYS: readonly string[] = [
  ...'Left Right Up Down Home End PageUp PageDown Space Plus Enter Tab Escape Backspace Delete Insert'.split(' '),
  ...Array.from({ length: 24 }, (_, index) => `F${index + 1}`),
];

export function partsOf(shortcut: string): { modifiers: string[]; key: string } {
  const modifiers = shortcut.split('+');
  return { key: modifiers.pop() ?? '', modifiers };
}

/** A shortcut's name for a `KeyboardEvent.key`. */
export function nameOfKey(key: string): string {
  return key === ' ' ? 'Space' : key === '+' ? 'Plus' : key.replace(/^Arrow/, '');
}

export function shortcutOf(held: readonly Modifier[], key: string): string {
  const isChord = held.some((name) => name !== 'Shift');
  const isCharacter = key === 'Plus' || !NAMED_KEYS.includes(key);
  if (!isChord && isCharacter) return key;
  return [...MODIFIERS.filter((name) => held.includes(name)), NAMED_KEYS.includes(key) ? key : key.toUpperCase()].join(
    '+',
  );
}

/** Whether a text field leaves the shortcut to the app. */
export function worksInText(shortcut: string): boolean {
  const { modifiers, key } = partsOf(shortcut);
  return modifiers.some((name) => name !== 'Shift') || /^F\d/.test(key);
}

/** The shortcut as this platform's keyboard has it. Only on a Mac are Command and Control two keys. */
export function onPlatform(shortcut: string, isMac: boolean): string {
  return shortcut.replace('CommandOrControl', isMac ? 'Meta' : 'Control');
}

function isWellFormed(shortcut: string): boolean {
  const { modifiers, key } = partsOf(shortcut);
  const held = MODIFIERS.filter((name) => modifiers.includes(name));
  // Electron's menus take only ASCII.
  const character = held.length > 0 ? /^[!-~]$/ : /^[^\p{C}\p{Z}]$/u;
  return (NAMED_KEYS.includes(key) || character.test(key)) && shortcutOf(held, key) === shortcut;
}

const FIXED: [shortcuts: RegExp, use: string][] = [
  [/Escape$/, 'always closes or leaves what is open'],
  [/^(Shift\+)?Tab$/, 'always moves the focus'],
  [/^(Shift\+)?Enter$/, 'always presses the button or link that has the focus'],
  [/^CommandOrControl\+([ACVXYZ]|Insert|Shift\+[VZ])$/, 'is needed to select, copy, paste or undo'],
  [/^CommandOrControl\+(Shift\+)?(Left|Right|Up|Down|Home|End|Backspace|Delete)$/, 'is needed to edit text'],
  [/^CommandOrControl\+(0|=|-|(Shift\+)?Plus)$/, 'zooms the window'],
  [/^(CommandOrControl\+(Q|Shift\+W)|Alt\+F4)$/, 'closes the window'],
  [/^CommandOrControl\+R$/, 'reloads the window'],
  [/^CommandOrControl\+Shift\+I$/, 'opens the developer tools'],
  [/^F11$/, 'fills the screen'],
];

/** Why no command can have this shortcut, as words that follow its name. */
export function whyUnusable(shortcut: string): string | undefined {
  if (!isWellFormed(shortcut)) return 'is not a shortcut. Write one like j, J, Down, F2 or CommandOrControl+Shift+K';
  return FIXED.find(([shortcuts]) => shortcuts.test(shortcut))?.[1];
}

/** A browser acts on these itself, and never tells the page. */
export function isKeptByBrowsers(shortcut: string): boolean {
  return /^(CommandOr)?Control\+(Shift\+)?(Tab|PageUp|PageDown)$|^CommandOrControl\+(Shift\+)?[NTW]$/.test(shortcut);
}
