import type { BoardState } from './board-state';

/** A longer gap between runs cannot be told from a clock that was set forward, so it does not count towards a purge. */
const LONGEST_COUNTED_GAP_SECONDS = 24 * 60 * 60;
const NOTE_RUN_EVERY_SECONDS = 60 * 60;

/**
 * Shifts the purge countdowns so that they count neither a clock jump seen while running nor a long gap since the last
 * run. Returns a notice for the owner, if there is one.
 */
export function followClock(state: BoardState, now: number, jump: number): string | undefined {
  const { lastRunAt, timers } = state;
  const gap = lastRunAt === undefined ? 0 : now - jump - lastRunAt;
  const skipped = gap > LONGEST_COUNTED_GAP_SECONDS ? gap : 0;
  // A countdown that began in what is now the future starts again.
  state.setTimers(new Map([...timers].map(([id, at]) => [id, Math.min(at + jump + skipped, now)])));
  if (lastRunAt === undefined || jump !== 0 || Math.abs(gap) > NOTE_RUN_EVERY_SECONDS) state.setLastRunAt(now);

  if (jump !== 0) return `The clock jumped by ${jump} seconds. Purge countdowns go on as if it had not.`;
  if (skipped === 0 || timers.size === 0) return undefined;
  return `By the clock, the manager last ran ${Math.round(skipped / 3600)} hours ago. Purge countdowns go on from where they were then.`;
}
