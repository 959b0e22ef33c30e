import { expect, test } from 'vitest';
import { pressedShortcut } from './key-press';

function pressed(key: string, code: string, held: string, isMac: boolean): string | undefined {
  return pressedShortcut({ key, code, getModifierState: (name) => held.split(' ').includes(name) }, isMac);
}

test.each([
  ['a letter', 'j', 'KeyJ', '', 'j'],
  ['a capital', 'J', 'KeyJ', 'Shift', 'J'],
  ['a letter under Caps Lock', 'J', 'KeyJ', 'CapsLock', 'j'],
  ['Shift under Caps Lock', 'j', 'KeyJ', 'CapsLock Shift', 'J'],
  ['a sign that needs Shift', '/', 'Digit7', 'Shift', '/'],
  ['the plus sign', '+', 'Equal', 'Shift', 'Plus'],
  ['Shift and an arrow', 'ArrowDown', 'ArrowDown', 'Shift', 'Shift+Down'],
  ['the space bar', ' ', 'Space', '', 'Space'],
  ['a chord', 'M', 'KeyM', 'Control Shift', 'CommandOrControl+Shift+M'],
  ['a chord on Dvorak', 'k', 'KeyV', 'Control', 'CommandOrControl+K'],
  ['a Russian letter', 'о', 'KeyJ', '', 'j'],
  ['a Russian capital', 'О', 'KeyJ', 'Shift', 'J'],
  ['a Russian letter on a sign’s key', 'х', 'BracketLeft', '', '['],
  ['a Russian chord', 'б', 'Comma', 'Control', 'CommandOrControl+,'],
  ['a Thai vowel', 'ั', 'KeyY', '', 'y'],
  ['a German letter', 'ö', 'Semicolon', '', 'ö'],
  ['AltGr on Windows', '[', 'Digit8', 'Control Alt AltGraph', '['],
  ['Shift alone', 'Shift', 'ShiftLeft', 'Shift', undefined],
  ['a dead key', 'Dead', 'Equal', '', undefined],
  ['the Windows key', 'j', 'KeyJ', 'Meta', undefined],
])('%s', (_name, key, code, held, shortcut) => expect(pressed(key, code, held, false)).toBe(shortcut));

test.each([
  ['Command', 'k', 'KeyK', 'Meta', 'CommandOrControl+K'],
  ['Control', 'Tab', 'Tab', 'Control', 'Control+Tab'],
  ['Option and a letter', '˚', 'KeyK', 'Alt', 'Alt+K'],
  ['Option and a dead key', 'Dead', 'KeyE', 'Alt', 'Alt+E'],
  ['a sign that is typed with Option', '[', 'Digit5', 'Alt', '['],
  ['Option as Firefox reports it', 'ArrowLeft', 'ArrowLeft', 'Alt AltGraph', 'Alt+Left'],
])('on a Mac, %s', (_name, key, code, held, shortcut) => expect(pressed(key, code, held, true)).toBe(shortcut));
