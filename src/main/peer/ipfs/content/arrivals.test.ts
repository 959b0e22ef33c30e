import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { Arrivals } from './arrivals';
import { whilePeersSend } from './watch-peers';

vi.mock('node:timers/promises', () => ({
  setTimeout: (milliseconds: number) => new Promise((resolve) => setTimeout(resolve, milliseconds)),
}));
beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

const BLOCK = new Uint8Array(256 * 1024);
const NO_PEER = 'No peer sent this file within 30 seconds. Whoever has it may be offline.';
const blockAfter = (seconds: number) =>
  new Promise<Uint8Array>((resolve) => setTimeout(resolve, seconds * 1000, BLOCK));
const never = () => new Promise<Uint8Array>(() => undefined);

function setUp(bytesPerSecond: number) {
  const line = { bytes: 0 };
  const arrivals = new Arrivals(() => line.bytes);
  setInterval(() => (line.bytes += bytesPerSecond), 1000);
  const outcomes: string[] = [];
  const wait = (block: Promise<Uint8Array>): void =>
    void whilePeersSend({ maxBytes: Infinity }, ({ moved }) => arrivals.during(block, (bytes) => moved?.(bytes))).then(
      () => outcomes.push('arrived'),
      (error: Error) => outcomes.push(error.message),
    );
  return { line, arrivals, outcomes, wait };
}

it('waits for a block that takes two minutes', async () => {
  const { outcomes, wait } = setUp(2_200);
  wait(blockAfter(120));
  await vi.advanceTimersByTimeAsync(121_000);
  expect(outcomes).toEqual(['arrived']);
});

it('waits behind many blocks that were wanted earlier', async () => {
  const { outcomes, wait } = setUp(BLOCK.length);
  for (let turn = 1; turn <= 200; turn++) wait(blockAfter(turn));
  await vi.advanceTimersByTimeAsync(201_000);
  expect(outcomes).toEqual(Array.from({ length: 200 }, () => 'arrived'));
});

it('gives a block that nobody has 30 seconds, in spite of small talk and of quick blocks for others', async () => {
  const { line, arrivals, outcomes, wait } = setUp(300);
  wait(never());
  setInterval(() => void arrivals.during(blockAfter(0.1), undefined).then(() => (line.bytes += BLOCK.length)), 3_000);
  await vi.advanceTimersByTimeAsync(30_001);
  expect(outcomes).toEqual([NO_PEER]);
});

it('does not wait for ever on a peer that sends bytes and no block', async () => {
  const { outcomes, wait } = setUp(100_000);
  wait(never());
  await vi.advanceTimersByTimeAsync(180_000);
  expect(outcomes).toEqual([NO_PEER]);
});
