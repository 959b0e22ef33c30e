import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { describeStall, withHeadway } from './headway';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

/** A transfer that moves so many bytes in each second, until it has `size`. Gives how it ended. */
function transfer(size: number, bytesAt: (second: number) => number, firstSeconds?: number): Promise<string> {
  let timer: NodeJS.Timeout;
  return withHeadway(
    { firstSeconds, stalled: (stall, bytes) => new Error(describeStall(stall, { bytes, total: size })) },
    ({ moved }) =>
      new Promise<string>((resolve) => {
        let [second, bytes] = [0, 0];
        timer = setInterval(() => {
          moved(bytesAt(++second));
          if ((bytes += bytesAt(second)) >= size) resolve('arrived');
        }, 1000);
      }),
  )
    .catch((error: Error) => error.message)
    .finally(() => clearInterval(timer));
}

async function outcomes(...transfers: Promise<string>[]): Promise<string[]> {
  await vi.runAllTimersAsync();
  return Promise.all(transfers);
}

const MIB = 1024 * 1024;

it.each<[string, (second: number) => number, string]>([
  ['takes an hour', () => 1200, 'arrived'],
  ['pauses for under 30 seconds', (second) => (second % 29 ? 0 : 64_000), 'arrived'],
  ['stops', (second) => (second > 10 ? 0 : 10_240), 'stood still for 30 seconds, after 100 KB of 4 MB'],
  ['drips', () => 10, 'was slower than 1 KB a second for 60 seconds, after 6'],
  ['drips after a quick start', (second) => (second > 3 ? 1 : MIB), 'a second for 60 seconds, after 3 MB of 4 MB'],
])('a transfer that %s', async (_, bytesAt, outcome) => {
  expect(await outcomes(transfer(4 * MIB, bytesAt))).toEqual([expect.stringContaining(outcome)]);
});

it('may give the first byte less time than a later one', async () => {
  const late = (start: number) => transfer(MIB, (second) => (second % 25 === start ? 100_000 : 0), 15);
  expect(await outcomes(late(14), late(16))).toEqual(['arrived', 'stood still for 15 seconds, after 0 B of 1 MB']);
});

it('lets forty files share a link that is too slow for each to meet the rate, but no drip among them', async () => {
  const files = Array.from({ length: 40 }, () => transfer(30_000, () => 200));
  const [drip, ...others] = await outcomes(
    transfer(2_000, () => 10),
    ...files,
  );
  expect([drip, new Set(others)]).toEqual([expect.stringContaining('slower than'), new Set(['arrived'])]);
});

it('ends drips that do not meet the rate together', async () => {
  const ended = await outcomes(...Array.from({ length: 40 }, () => transfer(MIB, () => 10)));
  expect(ended).toEqual(ended.map(() => expect.stringContaining('slower than')));
});
