import { expect, it } from 'vitest';
import { parseRange } from './send-file';

it.each([
  ['bytes=0-', { start: 0, end: 99 }],
  ['bytes=10-500', { start: 10, end: 99 }],
  ['bytes=-10', { start: 90, end: 99 }],
  ['bytes=100-', 'unsatisfiable'],
  ['bytes=0-1,5-6', undefined],
  [undefined, undefined],
])('reads the range %s of 100 bytes', (header, range) => {
  expect(parseRange(header, 100)).toEqual(range);
});
