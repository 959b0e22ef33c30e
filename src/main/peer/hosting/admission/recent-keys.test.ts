import { expect, it, onTestFinished, vi } from 'vitest';
import { RecentKeys } from './recent-keys';

it('forgets each key when its own time is over', () => {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const keys = new RecentKeys(1_000);
  keys.add('first');
  vi.advanceTimersByTime(600);
  keys.add('second');
  expect([keys.has('first'), keys.has('second'), keys.has('other')]).toEqual([true, true, false]);
  vi.advanceTimersByTime(600);
  expect([keys.has('first'), keys.has('second')]).toEqual([false, true]);
});
