import { COMMANDS, type Command, type CommandId } from '#shared/model/commands';

export const IS_MAC = navigator.userAgent.includes('Macintosh');

export const ALL_COMMANDS = Object.entries(COMMANDS) as [CommandId, Command][];

const partsOf = (chord: string): string[] => chord.replace('CommandOrControl', IS_MAC ? 'Meta' : 'Control').split('+');

function isChord(event: KeyboardEvent, chord: string): boolean {
  const parts = partsOf(chord);
  // On a keyboard layout with no Latin letters, a shortcut is matched by the key's position.
  const key = /^\P{ASCII}$/u.test(event.key) ? event.code.replace('Key', '') : event.key.replace('Arrow', '');
  return (
    key.toLowerCase() === parts.at(-1)?.toLowerCase() &&
    ['Control', 'Meta', 'Alt', 'Shift'].every((name) => event.getModifierState(name) === parts.includes(name))
  );
}

function isTyping({ target }: KeyboardEvent): boolean {
  return target instanceof Element && target.matches('input:not([type=checkbox], [type=radio]), textarea, select');
}

/** The key, if it was pressed by itself and outside a text field. */
export function plainKeyOf(event: KeyboardEvent): string | undefined {
  const isAlone = event.getModifierState('AltGraph') || !(event.ctrlKey || event.metaKey || event.altKey);
  return isAlone && !isTyping(event) ? event.key : undefined;
}

export function commandOf(event: KeyboardEvent): CommandId | undefined {
  // In a text field on a Mac, Alt and an arrow moves the caret by a word.
  if (isTyping(event) && IS_MAC && event.altKey) return undefined;
  const plainKey = plainKeyOf(event);
  return ALL_COMMANDS.find(([, { key, chord }]) => (key && key === plainKey) || (chord && isChord(event, chord)))?.[0];
}

const KEY_NAMES: Record<string, string> = { Control: 'Ctrl', Meta: '⌘', Left: '←', Right: '→' };

/** The command's shortcuts as they are shown to the user, such as `Ctrl+K`. */
export function keysOf({ key, chord }: Command): string[] {
  return [
    key,
    chord &&
      partsOf(chord)
        .map((part) => KEY_NAMES[part] ?? part)
        .join('+'),
  ].filter((keys) => keys !== undefined);
}
