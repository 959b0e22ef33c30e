import type { Source } from '../source';

/** A row of backquotes. */
export interface Run {
  start: number;
  length: number;
  next?: Run;
  nextOfSameLength?: Run;
  /** How well it can end a fence: 2 on a line of its own, 1 at the end of a line of code, 0 not at all. */
  closing: 0 | 1 | 2;
  /** The longest run after this one that can end a fence at all, and the longest that has a line of its own. */
  longestAhead: { 1: number; 2: number };
}

/** A closing tag may follow, as when a spoiler ends with a block. */
const ENDS_LINE = /[ \t]*(?:\n|$|\[\/)/y;
const STARTS_LINE = /(?<=(?:^|\n) {0,3})/y;

function closingOf(source: Source, start: number, length: number): Run['closing'] {
  if (length < 3 || !source.match(ENDS_LINE, start + length)) return 0;
  return source.match(STARTS_LINE, start) ? 2 : 1;
}

/** Each length of run needs a different closer, so searching for them one by one would not be linear. */
function indexRuns(source: Source): Map<number, Run> {
  const runs = new Map<number, Run>();
  const nearestByLength = new Map<number, Run>();
  let next: Run | undefined;
  let longestAhead = { 1: 0, 2: 0 };
  for (let end = source.text.lastIndexOf('`') + 1; end > 0;) {
    let start = end - 1;
    while (source.text[start - 1] === '`') start--;
    const length = end - start;
    const closing = closingOf(source, start, length);
    next = { start, length, closing, next, nextOfSameLength: nearestByLength.get(length), longestAhead };
    runs.set(start, next);
    nearestByLength.set(length, next);
    if (closing)
      longestAhead = { 1: Math.max(longestAhead[1], length), 2: Math.max(longestAhead[2], closing === 2 ? length : 0) };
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

/** The run that ends a fence: the first long enough on a line of its own or, if there is none, at the end of one. */
export function fenceEnd(opener: Run): Run | undefined {
  const closing = opener.longestAhead[2] >= opener.length ? 2 : 1;
  if (opener.longestAhead[closing] < opener.length) return undefined;
  let run = opener.next;
  while (run && (run.length < opener.length || run.closing < closing)) run = run.next;
  return run;
}
