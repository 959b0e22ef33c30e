import { expect, it } from 'vitest';
import { PublishPace } from './publish-pace';

const ROUND_MS = 20;

/** The times at which a board begins its rounds, when posts arrive at these times. */
function roundsFor(posts: number[]): number[] {
  const pace = new PublishPace();
  const arrivals = new Set(posts);
  const rounds: number[] = [];
  let hasNews = false;
  for (let now = 0; now < posts.at(-1)! + 2000; now++) {
    if (arrivals.has(now)) pace.noteChange(now);
    hasNews ||= arrivals.has(now);
    const endsAt = (rounds.at(-1) ?? -Infinity) + ROUND_MS;
    if (now === endsAt) pace.noteEnd(now);
    if (now < endsAt || !hasNews || pace.waitMs(now) > 0) continue;
    pace.noteBegin(now);
    rounds.push(now);
    hasNews = false;
  }
  return rounds;
}
const every = (ms: number, count: number) => Array.from({ length: count }, (_, index) => index * ms);

it('publishes a lone post at once', () => {
  expect(roundsFor([0, 500, 700, 9000])).toEqual([0, 500, 700, 9000]);
});

it('lets a burst share a record, which comes at its first lull or after a second', () => {
  expect(roundsFor(every(10, 30))).toEqual([0, 390]);
  expect(roundsFor(every(10, 250))).toEqual([0, 1020, 2040, 2590]);
});

it('keeps records from being dated ever further ahead, however the posts are spaced', () => {
  const rounds = roundsFor(every(150, 1000));
  expect(rounds.length).toBeLessThanOrEqual(150 + 32);
  expect(rounds.at(-1)).toBeGreaterThanOrEqual(999 * 150);
});
