import { setImmediate as nextTurn } from 'node:timers/promises';

const SLICE_MS = 8;

let sliceBegan = 0;
let nextSlice: Promise<void> | undefined;

/**
 * Await this between the small steps of a long job. Every few milliseconds it lets the process answer others. All jobs
 * share one slice, so ten of them hold the process up no longer than one.
 */
export function giveWay(): Promise<void> | undefined {
  if (performance.now() - sliceBegan < SLICE_MS) return undefined;
  return (nextSlice ??= nextTurn().then(() => {
    [sliceBegan, nextSlice] = [performance.now(), undefined];
  }));
}
