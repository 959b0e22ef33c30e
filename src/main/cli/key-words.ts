import { z } from 'zod';
import { FiveleafError } from '#shared/model/errors';
import type { ChangedKeys } from '#shared/model/key-bindings';
import { NAMED_KEYS, nameOfKey, shortcutOf, type Modifier } from '#shared/model/shortcuts';

// On the command line, the `keys` setting is words such as `nextPost=n nextPost=Down hide=`.

const MODIFIER_NAMES = new Map<string, Modifier>([
  ['commandorcontrol', 'CommandOrControl'],
  ['ctrl', 'CommandOrControl'],
  ['cmd', 'CommandOrControl'],
  ['control', 'Control'],
  ['alt', 'Alt'],
  ['shift', 'Shift'],
]);

/** Takes a shortcut as people write it, such as `ctrl+k`. What it cannot read is left for the core to refuse. */
function readShortcut(written: string): string {
  const parts = written.split(/\+(?!$)/);
  const last = nameOfKey(parts.pop() ?? '');
  const held = parts.flatMap((part) => MODIFIER_NAMES.get(part.toLowerCase()) ?? []);
  const named = NAMED_KEYS.find((name) => name.toLowerCase() === last.toLowerCase());
  // What Shift makes of a digit or a sign depends on the keyboard.
  const isUnknown = held.join() === 'Shift' && !named && !/^\p{L}$/u.test(last);
  if (held.length < parts.length || isUnknown) return written;
  return shortcutOf(held, named ?? (held.includes('Shift') ? last.toUpperCase() : last));
}

export function readKeys(words: readonly string[]): ChangedKeys {
  const keys = new Map<string, string[]>();
  for (const word of words.join(' ').split(/\s+/).filter(Boolean)) {
    const [, command, written] = /^(\w+)=(.*)$/.exec(word) ?? [];
    if (!command) throw new FiveleafError('bad-input', `Write “${word}” as command=key, such as nextPost=n.`);
    keys.set(command, [...(keys.get(command) ?? []), ...(written ? [readShortcut(written)] : [])]);
  }
  return Object.fromEntries(keys);
}

/** A core of an earlier version has no such setting. */
const givenSchema = z.record(z.string(), z.array(z.string())).default({});

export function writeKeys(setting: unknown): string {
  return Object.entries(givenSchema.parse(setting))
    .flatMap(([command, keys]) => (keys.length > 0 ? keys : ['']).map((key) => `${command}=${key}`))
    .join(' ');
}
