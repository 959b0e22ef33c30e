import { setTimeout as delay } from 'node:timers/promises';

/**
 * Polls for a state that has no event, and fails with the signal's reason. The interval grows gently as time
 * passes, so a short wait ends promptly and a long one costs little.
 */
export async function pollUntil(condition: () => boolean, signal: AbortSignal): Promise<void> {
  for (let pauseMs = 2; ; pauseMs = Math.min(pauseMs * 1.2, 100)) {
    signal.throwIfAborted();
    if (condition()) return;
    await delay(pauseMs);
  }
}
