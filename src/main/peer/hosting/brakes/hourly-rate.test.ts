import { expect, onTestFinished, test, vi } from 'vitest';
import { HourlyRate } from './hourly-rate';

test('a rate says when its oldest event leaves the hour, whatever the limit is by then', () => {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const rate = new HourlyRate();
  for (let count = 0; count < 3; count++) {
    rate.add();
    vi.advanceTimersByTime(10 * 60_000);
  }
  expect([undefined, 4, 3, 2, 1].map((limit) => rate.waitMinutes(limit))).toEqual([0, 0, 30, 40, 50]);
  vi.advanceTimersByTime(30 * 60_000);
  expect([3, 2].map((limit) => rate.waitMinutes(limit))).toEqual([0, 10]);
});
