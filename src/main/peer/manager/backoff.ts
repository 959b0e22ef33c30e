/** Doubles from a second up to `longestMs`. */
export function backoffMs(failures: number, longestMs: number): number {
  return Math.min(1_000 * 2 ** (failures - 1), longestMs);
}
