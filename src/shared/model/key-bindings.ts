import { z } from 'zod';
import { COMMAND_IDS, COMMANDS, scopeOf, type Command, type CommandId } from './commands';
import { nameOfKey, onPlatform, whyUnusable, worksInText } from './shortcuts';

export const MOST_KEYS = 4;

/** The shortcuts of each command that the user has changed. An empty list leaves the command with none. */
export type ChangedKeys = Record<string, string[]>;
/** The shortcuts of every command. */
export type Bindings = Record<CommandId, string[]>;

export function defaultKeysOf(id: CommandId, isMac: boolean): string[] {
  const { key, otherKey, chord, macChord }: Command = COMMANDS[id];
  return [key && nameOfKey(key), otherKey && nameOfKey(otherKey), isMac && macChord, chord].flatMap(
    (each) => each || [],
  );
}

/** Whether one key press could mean both commands. Work mode's key works everywhere, and a chord in a post's text. */
function canClash(a: CommandId, b: CommandId): boolean {
  const [first, second] = [a, b].map((id) => scopeOf(id).replace('text', 'app'));
  return a !== b && (first === second || a === 'workMode' || b === 'workMode');
}

/** The other command that has this shortcut, where `id` would use it. */
export function rivalOf(
  bindings: Partial<Bindings>,
  id: CommandId,
  shortcut: string,
  isMac: boolean,
): CommandId | undefined {
  const wanted = onPlatform(shortcut, isMac);
  return COMMAND_IDS.find(
    (other) => bindings[other]?.some((each) => onPlatform(each, isMac) === wanted) && canClash(id, other),
  );
}

function eachCommand(keysOf: (id: CommandId) => string[]): Bindings {
  return Object.fromEntries(COMMAND_IDS.map((id) => [id, keysOf(id)])) as Bindings;
}

/** A default gives way to the user's choice, which may be older than the command or made on another platform. */
export function bindingsOf(changed: ChangedKeys, isMac: boolean): Bindings {
  return eachCommand(
    (id) => changed[id] ?? defaultKeysOf(id, isMac).filter((key) => !rivalOf(changed, id, key, isMac)),
  );
}

/** The setting that results from giving `id` these shortcuts, and taking them from any command that has them. */
export function rebind(changed: ChangedKeys, id: CommandId, shortcuts: string[], isMac: boolean): ChangedKeys {
  const before = bindingsOf(changed, isMac);
  const after = eachCommand((each) =>
    each === id ? shortcuts : before[each].filter((key) => !rivalOf({ [id]: shortcuts }, each, key, isMac)),
  );
  return Object.fromEntries(
    COMMAND_IDS.flatMap((each) => (isDefault(after, each, isMac) ? [] : [[each, after[each]]])),
  );
}

export function isDefault(bindings: Bindings, id: CommandId, isMac: boolean): boolean {
  return bindings[id].join(' ') === defaultKeysOf(id, isMac).join(' ');
}

/** Why this command cannot have the shortcut even if it is free, as words that follow the shortcut's name. */
export function whyRefused(id: CommandId, shortcut: string): string | undefined {
  const isTyped = scopeOf(id) === 'text' && !worksInText(shortcut);
  return whyUnusable(shortcut) ?? (isTyped ? 'is needed for typing. Hold Ctrl, Cmd or Alt with it' : undefined);
}

function faultOf(changed: ChangedKeys): string | undefined {
  const all = eachCommand((id) => changed[id] ?? defaultKeysOf(id, false));
  for (const [name, shortcuts] of Object.entries(changed)) {
    const id = COMMAND_IDS.find((each) => each === name);
    if (!id) return `There is no command “${name.slice(0, 40)}”. They are: ${COMMAND_IDS.join(', ')}.`;
    if (shortcuts.length > MOST_KEYS)
      return `A command has at most ${MOST_KEYS} keys, and ${id} has ${shortcuts.length}.`;
    if (new Set(shortcuts).size < shortcuts.length) return `${id} has the same key twice.`;
    for (const shortcut of shortcuts) {
      const why = whyRefused(id, shortcut);
      if (why) return `“${shortcut.slice(0, 40)}” ${why}.`;
      // The window may be on another computer, so only what clashes even on a Mac, which has more keys, is refused.
      const rival = rivalOf(all, id, shortcut, true);
      if (rival)
        return `“${shortcut}” cannot be the key of both ${id} and ${rival}. Give one of them another, or none.`;
    }
  }
  return undefined;
}

export const changedKeysSchema = z.record(z.string(), z.array(z.string())).superRefine((changed, context) => {
  const message = faultOf(changed);
  if (message) context.addIssue({ code: 'custom', message });
});
