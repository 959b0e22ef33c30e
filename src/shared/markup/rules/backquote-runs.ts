import type { Source } from '../source';

/** A row of backquotes. */
export interface Run {
  start: number;
  length: number;
  next?: Run;
  nextOfSameLength?: Run;
  /** The run starts a line and names no language, or it ends a line. */
  canEndFence: boolean;
  /** The longest run after this one that can end a fence. */
  longestAhead: number;
  /** Like `longestAhead`, but only before `limit`. It caches a failed search, so that the next one stops here. */
  longestBefore?: { limit: number; length: number };
}

/** A closing tag may follow, as when a spoiler ends with a block. */
const ENDS_LINE = /[ \t]*(?:\n|$|\[\/)/y;
const STARTS_LINE = /(?<=(?:^|\n) {0,3})`+\s/y;

/** Indexes all runs at once. Each length of run needs a different closer, so a search per run would not be linear. */
function indexRuns(source: Source): Map<number, Run> {
  const runs = new Map<number, Run>();
  const nearestByLength = new Map<number, Run>();
  let next: Run | undefined;
  let longestAhead = 0;
  for (let end = source.text.lastIndexOf('`') + 1; end > 0;) {
    let start = end - 1;
    while (source.text[start - 1] === '`') start--;
    const length = end - start;
    const canEndFence = length >= 3 && Boolean(source.match(ENDS_LINE, end) ?? source.match(STARTS_LINE, start));
    next = { start, length, canEndFence, next, nextOfSameLength: nearestByLength.get(length), longestAhead };
    runs.set(start, next);
    nearestByLength.set(length, next);
    if (canEndFence) longestAhead = Math.max(longestAhead, length);
    end = start === 0 ? 0 : source.text.lastIndexOf('`', start - 1) + 1;
  }
  return runs;
}

const indexes = new WeakMap<Source, Map<number, Run>>();

/** The run that starts at this position. */
export function runAt(source: Source, at: number): Run | undefined {
  if (!indexes.has(source)) indexes.set(source, indexRuns(source));
  return indexes.get(source)?.get(at);
}

/** The nearest run that is long enough to end the fence, if it starts before `limit`. */
export function fenceEnd(opener: Run, limit: number): Run | undefined {
  const { longestAhead, longestBefore } = opener;
  if ((longestBefore?.limit === limit ? longestBefore.length : longestAhead) < opener.length) return undefined;
  const passed: Run[] = [];
  for (let run = opener.next; run && run.start < limit; run = run.next) {
    if (run.canEndFence && run.length >= opener.length) return run;
    passed.push(run);
  }
  let length = 0;
  for (const run of passed.reverse()) {
    run.longestBefore = { limit, length };
    if (run.canEndFence) length = Math.max(length, run.length);
  }
  return undefined;
}
