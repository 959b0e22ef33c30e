import { textsOf } from '../support/api';
import { shiftClock, YEAR_MS } from '../support/clock';
import { KUBO, test } from '../support/kubo';
import { expect } from '../support/node';

test('a board on Kubo publishes after a run with the clock ahead', { tag: '@long' }, async ({ newNode }) => {
  const host = newNode();
  shiftClock(host, YEAR_MS);
  await (await host.serve()).set({ engine: 'kubo', kuboPath: KUBO });
  const board = await host.createBoard();
  await host.stop();

  shiftClock(host, 0);
  const { thread } = await (await host.serve()).json('post', board, 'Back');
  const reader = await newNode().serve('--peer', await host.address());
  await expect.poll(async () => textsOf(await reader.json('thread', thread))).toEqual(['Back']);
});
