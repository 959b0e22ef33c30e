import * as fc from 'fast-check';
import { expect, it } from 'vitest';
import { fuzz } from '#support/fuzz/fuzz';
import { bytesOf, cutFromEnd, cutFromStart, cutIntoFew } from './page-layout';

const MIB = 2 ** 20;
const entriesOf = (count: number, bytes: number) => Array.from({ length: count }, (_, id) => ({ id, bytes }));
const list = fc
  .tuple(fc.nat(1500), fc.array(fc.integer({ min: 900, max: 250_000 }), { minLength: 1, maxLength: 5 }))
  .map(([count, sizes]) => Array.from({ length: count }, (_, id) => ({ id, bytes: sizes[id % sizes.length]! })));

it('keeps every entry in its order, and every page within what readers allow', () =>
  fuzz(200, list, (entries) => {
    for (const cut of [cutFromStart, cutFromEnd, cutIntoFew]) {
      const pages = cut(entries);
      expect(pages.flat().every((entry, index) => entry === entries[index])).toBe(true);
      expect(pages.flat()).toHaveLength(entries.length);
      const isAllowed = (page: typeof entries, index: number) => bytesOf(page) + 1024 < Math.min(2 ** index, 32) * MIB;
      expect(pages.every((page, index) => page.length > 0 && isAllowed(page, index))).toBe(true);
      // Fiveleaf 0.1.0 reads six pages after the preloaded one, and the network's gateways pass pages of 1 MiB.
      if (cut !== cutFromEnd && bytesOf(entries) < 60 * MIB) expect(pages.length).toBeLessThanOrEqual(6);
      if (cut === cutFromEnd || bytesOf(entries) < 4 * MIB)
        expect(pages.every((page) => bytesOf(page) < MIB)).toBe(true);
    }
  }));

it('leaves the pages behind a bumped thread as they were', () => {
  const threads = entriesOf(200, 3000);
  const [before, after] = [cutIntoFew(threads), cutIntoFew([threads[60]!, ...threads.toSpliced(60, 1)])];
  expect(
    after.map((page, index) => String(page.map(({ id }) => id)) === String(before[index]!.map(({ id }) => id))),
  ).toEqual([false, false, true, true, true]);
});
