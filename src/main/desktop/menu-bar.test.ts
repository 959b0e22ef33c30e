import type { MenuItemConstructorOptions as Item } from 'electron';
import { expect, test, vi } from 'vitest';
import { COMMAND_IDS, COMMANDS, scopeOf } from '#shared/model/commands';
import { menuBar } from './menu-bar';

function itemsOn(platform: NodeJS.Platform, run = vi.fn(), keys = {}): Item[] {
  return menuBar(platform, keys, { run, zoom: vi.fn(), quit: vi.fn() }).flatMap(
    ({ submenu }) => (submenu ?? []) as Item[],
  );
}

// Moving from card to card is of no use in a menu.
const LISTED = COMMAND_IDS.filter((id) => scopeOf(id) === 'app' && COMMANDS[id].group !== 'Catalog');

test.each(LISTED)('%s has one item, which leaves its keys to the page', (id) => {
  const { label } = COMMANDS[id];
  const run = vi.fn();
  const items = itemsOn('linux', run).filter((item) => item.id === id);
  expect(items).toMatchObject([{ label, registerAccelerator: false }]);
  (items[0]!.click as () => void)();
  expect(run.mock.calls).toEqual([[id]]);
});

test.each([
  ['linux', 'Alt+Left'],
  ['darwin', 'CommandOrControl+['],
] as const)('on %s, Back is %s, and no two items share a chord', (platform, back) => {
  const items = itemsOn(platform);
  expect(items.find(({ id }) => id === 'back')?.accelerator).toBe(back);
  expect(items.find(({ role }) => role === 'close')?.accelerator).toBe('CommandOrControl+Shift+W');
  const chords = items.flatMap(({ accelerator }) => accelerator ?? []);
  expect(chords).toEqual([...new Set(chords)]);
});

test('an item has the chord that the user gave it, and none that would take a key from a text field', () => {
  const keys = { find: ['n', 'CommandOrControl+G'], palette: [], history: ['Alt+H'], save: ['Shift+Down'] };
  const chordsOn = (platform: NodeJS.Platform): unknown[] =>
    Object.keys(keys).map((id) => itemsOn(platform, vi.fn(), keys).find((item) => item.id === id)?.accelerator);
  expect(chordsOn('linux')).toEqual(['CommandOrControl+G', undefined, 'Alt+H', undefined]);
  expect(chordsOn('darwin')).toEqual(['CommandOrControl+G', undefined, undefined, undefined]);
});
