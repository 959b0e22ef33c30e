import { expect, test } from 'vitest';
import { COMMAND_IDS } from './commands';
import { bindingsOf, changedKeysSchema, rebind, rivalOf, whyRefused } from './key-bindings';

test.each([false, true])('every default key is usable, and no two conflict (Mac: %s)', (isMac) => {
  const bindings = bindingsOf({}, isMac);
  const faults = COMMAND_IDS.flatMap((id) =>
    bindings[id].flatMap((key) => {
      const fault = whyRefused(id, key) ?? rivalOf(bindings, id, key, isMac);
      return fault ? `${id}, ${key}: ${fault}` : [];
    }),
  );
  expect(faults).toEqual([]);
});

test('keys conflict only where both commands work', () => {
  const bindings = bindingsOf({}, false);
  expect(rivalOf(bindings, 'watch', 'j', false)).toBe('nextPost');
  expect(rivalOf(bindings, 'gallerySave', 'j', false)).toBe('galleryNext');
  expect(rivalOf(bindings, 'gallerySave', 'w', false)).toBeUndefined();
  expect(rivalOf(bindings, 'gallerySave', 'm', false)).toBe('workMode');
  expect(rivalOf(bindings, 'markCode', 'CommandOrControl+K', false)).toBe('palette');
  expect(rivalOf(bindings, 'watch', 'CommandOrControl+Tab', false)).toBe('nextTab');
  expect(rivalOf(bindings, 'watch', 'CommandOrControl+Tab', true)).toBeUndefined();
});

test('a key is taken from its command, and only what differs from the defaults is kept', () => {
  const taken = rebind({}, 'watch', ['/'], false);
  expect(taken).toEqual({ watch: ['/'], find: ['CommandOrControl+F'] });
  expect(rebind(taken, 'find', ['/', 'CommandOrControl+F'], false)).toEqual({ watch: [] });
  expect(rebind({ watch: [] }, 'watch', ['w'], false)).toEqual({});
});

test('keys from another version still work, and the next change makes the setting valid', () => {
  const stored = { watch: ['j'], unheardOf: ['k'] };
  expect(bindingsOf(stored, false)).toMatchObject({ watch: ['j'], nextPost: [], previousPost: ['k'] });
  expect(changedKeysSchema.parse(rebind(stored, 'save', [], false))).toEqual({ watch: ['j'], nextPost: [], save: [] });
});

test.each([
  [{ nothing: ['n'] }, 'There is no command “nothing”'],
  [{ watch: ['j'] }, '“j” cannot be the key of both watch and nextPost'],
  [{ watch: ['z', 'z'] }, 'the same key twice'],
  [{ watch: ['F1', 'F2', 'F3', 'F4', 'F6'] }, 'at most 4 keys'],
  [{ watch: ['Escape'] }, 'always closes'],
  [{ watch: ['Shift+Tab'] }, 'moves the focus'],
  [{ watch: ['CommandOrControl+V'] }, 'paste'],
  [{ watch: ['CommandOrControl+Q'] }, 'closes the window'],
  [{ markCode: ['z'] }, 'needed for typing'],
  ...['', 'zz', 'Shift+z', 'Hyper+Z', 'Alt+z', 'Alt+Ж', 'Shift+Alt+Z', '\n'].map(
    (key): [Record<string, string[]>, string] => [{ watch: [key] }, 'is not a shortcut'],
  ),
])('%j is refused', (keys, message) => {
  expect(changedKeysSchema.safeParse(keys).error?.issues[0]?.message).toContain(message);
});
