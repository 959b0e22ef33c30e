import { setTimeout as delay } from 'node:timers/promises';

/**
 * Waits for a state that libp2p sends no event for, and fails with the signal's reason. It looks less often as time
 * passes, so a short wait ends promptly and a long one costs little.
 */
export async function until(condition: () => boolean, signal: AbortSignal): Promise<void> {
  for (let pauseMs = 2; ; pauseMs = Math.min(pauseMs * 1.2, 100)) {
    signal.throwIfAborted();
    if (condition()) return;
    await delay(pauseMs);
  }
}
