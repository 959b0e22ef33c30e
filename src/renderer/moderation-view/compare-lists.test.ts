import { expect, test } from 'vitest';
import { compareLists } from './compare-lists';

/** A letter for each item, and `+` if there is another page. */
const page = (text: string) => ({ items: text.replace('+', '').split(''), next: text.endsWith('+') ? 1 : undefined });

test.each([
  { shown: 'cba', latest: 'edca', arrivals: 2, left: 'b' },
  { shown: 'abc', latest: 'bcd', arrivals: 1, left: 'a' },
  { shown: 'fed+', latest: 'fdc+', arrivals: 0, left: 'e' },
  { shown: 'fed+', latest: 'hgf+', arrivals: 2, left: '' },
  { shown: 'fed+', latest: 'ba', arrivals: 2, left: 'fed' },
  { shown: '', latest: 'a', arrivals: 1, left: '' },
])('from $shown to $latest', ({ shown, latest, arrivals, left }) => {
  expect(compareLists(page(shown), page(latest))).toEqual({ arrivals, left: new Set(left) });
});
