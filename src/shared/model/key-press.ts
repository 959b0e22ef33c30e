import { NAMED_KEYS, nameOfKey, shortcutOf, type Modifier } from './shortcuts';

/** The parts of a `KeyboardEvent` that say what was pressed. */
export interface KeyPress {
  key: string;
  code: string;
  getModifierState(name: string): boolean;
}

/** What a US keyboard types with each key that is not a letter or a digit: alone, and with Shift. */
const US_SIGNS: Record<string, string> = {
  Backquote: '`~',
  Minus: '-_',
  Equal: '=+',
  BracketLeft: '[{',
  BracketRight: ']}',
  Backslash: '\\|',
  Semicolon: ';:',
  Quote: `'"`,
  Comma: ',<',
  Period: '.>',
  Slash: '/?',
};

function usCharacterAt(code: string, isShifted: boolean): string | undefined {
  const character = /^(?:Key|Digit)(.)$/.exec(code)?.[1];
  return isShifted ? (character ?? US_SIGNS[code]?.[1]) : (character?.toLowerCase() ?? US_SIGNS[code]?.[0]);
}

/** The shortcut that was pressed. There is none for a modifier by itself, or with the Windows key. */
export function pressedShortcut(press: KeyPress, isMac: boolean): string | undefined {
  const has = (name: string): boolean => press.getModifierState(name);
  const isCharacter = /^.$/u.test(press.key) && press.key !== ' ';
  if ((has('Meta') && !isMac) || !(isCharacter || press.key === 'Dead' || NAMED_KEYS.includes(nameOfKey(press.key))))
    return undefined;

  // AltGr, which Windows reports as Ctrl and Alt, and a Mac's Option type signs such as `[` on many layouts.
  const isTyped = isMac
    ? has('Alt') && !has('Meta') && !has('Control') && /^[!-/:-@[-`{-~]$/.test(press.key)
    : has('AltGraph') && isCharacter;
  const down: [Modifier, boolean][] = [
    ['CommandOrControl', has(isMac ? 'Meta' : 'Control')],
    ['Control', isMac && has('Control')],
    ['Alt', has('Alt')],
    ['Shift', has('Shift')],
  ];
  const held = isTyped ? [] : down.flatMap(([name, isDown]) => (isDown ? name : []));
  const isChord = held.some((name) => name !== 'Shift');

  // On a layout with no Latin letters, a key counts by its position, so shortcuts work whichever layout is on.
  const byPosition = isChord ? /^(?:\P{ASCII}|Dead)$/u : /^(?!\p{Script=Latin})[\p{L}\p{M}]$/u;
  let key = (byPosition.test(press.key) && usCharacterAt(press.code, has('Shift'))) || press.key;
  if (key === 'Dead') return undefined;
  if (isCharacter && has('CapsLock')) key = has('Shift') ? key.toUpperCase() : key.toLowerCase();
  return shortcutOf(held, nameOfKey(key));
}
