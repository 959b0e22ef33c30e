import { expect, it } from 'vitest';
import type { ManagerAction } from '#shared/model/manager';
import { ClockWatch } from './clock-watch';
import { Executor } from './executor';
import type { ThreadFacts } from './facts';

const archive = (postId: string): ManagerAction => ({
  kind: 'archive',
  rule: 'capacity',
  reason: '',
  postId,
  title: '',
});

function setUp(refusals: Record<string, number> = {}) {
  const world = { now: 0, records: [] as string[] };
  const executor = new Executor({
    send: async ({ postId }) => {
      if (refusals[postId]) throw new Error(`refused ${refusals[postId]--}`);
    },
    record: ({ postId }, failure) => world.records.push(`${postId} ${failure ?? 'done'}`),
    now: () => world.now,
  });
  return { world, executor };
}

it('records a refusal as one, holds up nothing else, and tries again ever later', async () => {
  const { world, executor } = setUp({ a: 2 });
  await executor.run([archive('a'), archive('b')]);
  expect(await executor.run([archive('a')])).toBe(0);
  for (const wait of [1000, 2000]) {
    expect(executor.nextRetryMs()).toBe(wait);
    world.now += wait;
    await executor.run([archive('a')]);
  }
  expect(world.records).toEqual(['a refused 2', 'b done', 'a refused 1', 'a done']);
  expect(executor.nextRetryMs()).toBe(Infinity);
});

it('believes an accepted archive over a stale record, but not over a later unarchiving', async () => {
  const { executor } = setUp();
  const isArchived = (archived: boolean) =>
    executor.catchUp([{ id: 'a', archived, purgeable: [] } as unknown as ThreadFacts])[0]?.archived;
  await executor.run([archive('a')]);
  expect([isArchived(false), isArchived(true), isArchived(false)]).toEqual([true, true, false]);
});

it('notices a clock that was set, once, and ignores drift', () => {
  let offset = 0;
  const clock = new ClockWatch(() => offset);
  const jumps = [3, 86_403, 86_403, 0].map((value) => ((offset = value), clock.takeJump()));
  expect(jumps).toEqual([0, 86_400, 0, -86_403]);
});
