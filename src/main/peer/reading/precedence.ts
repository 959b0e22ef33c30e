import { setTimeout as delay } from 'node:timers/promises';

// What somebody has asked for is read before what nobody has, on whichever board.

/** A read that takes longer than this is waiting for the network, and holds the others up no further. */
const LONGEST_HOLD_MS = 3_000;
/** What was read has yet to be stored and drawn, and often leads to another read. */
const AFTERWARDS_MS = 100;

const holds = new Set<Promise<unknown>>();
let waiting: Promise<void> | undefined;
let [waitedMs, freeUntil] = [0, 0];

export function withPrecedence<T>(read: Promise<T>): Promise<T> {
  const ended = new AbortController();
  const hold: Promise<unknown> = delay(LONGEST_HOLD_MS, undefined, { signal: ended.signal, ref: false })
    .catch(() => delay(AFTERWARDS_MS, undefined, { ref: false }))
    .then(() => holds.delete(hold));
  holds.add(hold);
  return read.finally(() => ended.abort());
}

/** Waiting adds up to at most half of the time, or one busy board on a slow line would starve all the others. */
export async function whenNothingPrecedes(): Promise<void> {
  while (holds.size > 0 && performance.now() > freeUntil) await (waiting ??= waitForHolds());
}

async function waitForHolds(): Promise<void> {
  const began = performance.now();
  await Promise.all(holds);
  waiting = undefined;
  waitedMs += performance.now() - began;
  if (waitedMs >= LONGEST_HOLD_MS) [freeUntil, waitedMs] = [performance.now() + waitedMs, 0];
}
