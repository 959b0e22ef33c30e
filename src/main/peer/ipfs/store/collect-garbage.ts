import { setTimeout as delay } from 'node:timers/promises';
import { messageOf } from '#shared/model/errors';
import type { IpfsStore } from './index';

export const GARBAGE_GRACE_MS = 30 * 60_000;
const GARBAGE_INTERVAL_MS = 10 * 60_000;
/** The first collection waits this long, to keep out of the way of starting boards. */
const FIRST_COLLECTION_MS = 10_000;

/** Collects the store's garbage at intervals, until the signal aborts. */
export async function collectGarbage(
  store: IpfsStore,
  options: { garbageIntervalMs?: number; log(message: string): void },
  signal: AbortSignal,
): Promise<void> {
  const intervalMs = options.garbageIntervalMs ?? GARBAGE_INTERVAL_MS;
  for (let pauseMs = Math.min(FIRST_COLLECTION_MS, intervalMs); !signal.aborted; pauseMs = intervalMs) {
    try {
      await delay(pauseMs, undefined, { signal });
      const removed = await store.garbage.collect(signal);
      if (removed.length > 0) options.log(`Removed ${removed.length} blocks that were no longer needed.`);
    } catch (error) {
      if (!signal.aborted) options.log(`Could not collect garbage: ${messageOf(error)}`);
    }
  }
}
