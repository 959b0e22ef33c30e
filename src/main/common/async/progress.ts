import type { Progress } from '#shared/model/progress';
import { Throttle } from './throttle';

const EVERY_MS = 1_000;

/** Passes on the work's latest progress once a second, and `undefined` at its end. Of quick work, it passes nothing. */
export async function withProgress<T>(
  send: (progress: Progress | undefined) => void,
  work: (report: (progress: Progress) => void) => Promise<T>,
): Promise<T> {
  let latest: Progress | undefined;
  let hasSent = false;
  const throttle = new Throttle(EVERY_MS, () => {
    hasSent = true;
    send(latest);
  });
  try {
    return await work((progress) => {
      latest = progress;
      throttle.ask();
    });
  } finally {
    throttle.close();
    if (hasSent) send(undefined);
  }
}
