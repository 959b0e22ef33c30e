import { expect, it } from 'vitest';
import { FetchQueue } from './fetch-queue';

it('serves a new request before old ones, while a hundred dead links still wait', async () => {
  const queue = new FetchQueue();
  let started = 0;
  for (let dead = 0; dead < 100; dead++) void queue.run(() => new Promise(() => started++));
  expect(await queue.run(async () => started)).toBe(12);
});
