import { expect, test } from 'vitest';
import { backoffMs } from './backoff';

test('doubles the pause with each failure, up to the longest however many there were', () => {
  const pauses = [1, 2, 3, 4, 5_000].map((failures) => backoffMs(failures, { firstMs: 100, longestMs: 500 }));
  expect(pauses).toEqual([100, 200, 400, 500, 500]);
});
