import { setTimeout as delay } from 'node:timers/promises';

// What somebody has asked for is read before what nobody has, on whichever board.

/** A read that takes longer than this is waiting for the network, and holds the others up no further. */
const LONGEST_HOLD_MS = 3_000;
/** What was read has yet to be stored and drawn, and often leads to another read. */
const AFTERWARDS_MS = 100;

const holds = new Set<Promise<unknown>>();

export function withPrecedence<T>(read: Promise<T>): Promise<T> {
  const ended = new AbortController();
  const hold: Promise<unknown> = delay(LONGEST_HOLD_MS, undefined, { signal: ended.signal, ref: false })
    .catch(() => delay(AFTERWARDS_MS, undefined, { ref: false }))
    .then(() => holds.delete(hold));
  holds.add(hold);
  return read.finally(() => ended.abort());
}

export async function whenNothingPrecedes(): Promise<void> {
  while (holds.size > 0) await Promise.all(holds);
}
