export interface Backoff {
  /** The pause after the first failure. */
  firstMs: number;
  longestMs?: number;
}

/** How long to pause after so many failures in a row. Each failure after the first doubles the pause. */
export function backoffMs(failures: number, { firstMs, longestMs = Infinity }: Backoff): number {
  return Math.min(firstMs * 2 ** (failures - 1), longestMs);
}

/** The pauses before each of a fixed number of retries. */
export function backoffPauses(retries: number, backoff: Backoff): number[] {
  return Array.from({ length: retries }, (_, index) => backoffMs(index + 1, backoff));
}
