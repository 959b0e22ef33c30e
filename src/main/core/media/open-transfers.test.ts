import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { orAbort } from '#common/async/deadlines';
import { OpenTransfers } from './open-transfers';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

function setUp(openTransfers: number) {
  const open = new OpenTransfers({ openTransfers, transfersPerHost: 2, rateSeconds: 60 });
  const running = new Map<string, () => void>();
  const start = async (names: string[], isMoving: boolean): Promise<void> => {
    for (const name of names) {
      const work = (ousted: AbortSignal, onMoving: () => void): Promise<void> => {
        if (isMoving) onMoving();
        return orAbort(new Promise<void>((resolve) => running.set(name, resolve)), ousted).finally(() =>
          running.delete(name),
        );
      };
      open.run(name.slice(0, 1), work).catch(() => undefined);
      await vi.advanceTimersByTimeAsync(0);
    }
  };
  return { running, start };
}

it('lets one host send only a few files at once, the newest next, and counts no dead link', async () => {
  const { running, start } = setUp(100);
  await start(['d1', 'd2', 'd3'], false);
  await start(['a1', 'a2', 'a3', 'a4', 'b1'], true);
  running.get('a1')?.();
  await vi.advanceTimersByTimeAsync(0);
  expect([...running.keys()]).toEqual(['d1', 'd2', 'd3', 'a2', 'b1', 'a4']);
});

it('has the oldest make way after a minute, but only for one that waits', async () => {
  const { running, start } = setUp(2);
  await start(['a', 'b', 'c'], true);
  expect([...running.keys()]).toEqual(['a', 'b']);
  await vi.advanceTimersByTimeAsync(3_600_000);
  expect([...running.keys()]).toEqual(['b', 'c']);
});
