import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { PublishWatch } from './publish-watch';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

function watched() {
  const parts = { repair: vi.fn(async () => undefined), report: vi.fn() };
  return { ...parts, watch: new PublishWatch(parts) };
}

it('reports a round that does not end, and takes that back when it does', async () => {
  const { watch, report } = watched();
  const round = Promise.withResolvers<void>();
  const running = watch.run(() => round.promise);
  vi.advanceTimersByTime(59_000);
  expect(report).not.toHaveBeenCalled();
  vi.advanceTimersByTime(1_000);
  round.resolve();
  await running;
  expect(report.mock.calls).toEqual([['its next record has taken over 60 seconds so far'], [undefined]]);
});

it('reports the cause of rounds that fail slowly, and nothing of one that the next makes good', async () => {
  const { watch, report, repair } = watched();
  const fail = () => expect(watch.run(() => Promise.reject(new Error('Kubo is gone.')))).rejects.toThrow('Kubo');
  for (let times = 0; times < 3; times++) {
    await fail();
    await watch.run(async () => undefined);
  }
  vi.advanceTimersByTime(120_000);
  expect([report.mock.calls, repair.mock.calls]).toEqual([[], []]);
  await fail();
  vi.advanceTimersByTime(60_000);
  expect(report.mock.calls).toEqual([['Kubo is gone']]);
});
