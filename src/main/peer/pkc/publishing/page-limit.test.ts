import { expect, it } from 'vitest';
import { splitOversizedPages } from './page-limit';

it('cuts the later pages down to the limit, and keeps every entry in its order', () => {
  const early = Array.from({ length: 6 }, (_, page) => [`page ${page}`]);
  expect(splitOversizedPages(early, 1)).toEqual(early);
  expect(splitOversizedPages([...early, ['a', 'b', 'c'], ['d', 'e']], 8)).toEqual([
    ...early,
    ['a', 'b'],
    ['c', 'd'],
    ['e'],
  ]);
});
