import { expect, it } from 'vitest';
import { PublishPace } from './publish-pace';

/** How long a board waits to publish after a round that took `cost` ms. `posts` says at which times a post arrives. */
function nextRound(cost: number, posts: (now: number) => boolean) {
  const pace = new PublishPace();
  pace.isDue(0, 0);
  for (let now = cost; ; now += 100) {
    if (posts(now)) pace.noteAcceptance(now);
    if (pace.isDue(cost, now + 100)) return now + 100 - cost;
  }
}

it('publishes a small board at once, however busy', () => {
  expect(nextRound(20, () => true)).toBe(100);
});

it('has a large board wait for a lull, but not for ever', () => {
  expect(nextRound(2000, (now) => now === 2000)).toBe(500);
  expect(nextRound(2000, () => true)).toBe(8000);
});
