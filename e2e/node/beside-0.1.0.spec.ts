import { mergeTests } from '@playwright/test';
import { draftOf, inThread, on, textsOf, watchOutbox } from '../support/api';
import { test as withRelease } from '../support/earlier-release';
import { LAUNCHER } from '../support/node';
import { sumPoster } from '../support/posting';
import { throughGateway } from '../support/through-gateway';
import { expect, test as withToday } from '../support/today';

const test = mergeTests(withRelease, withToday);

test(
  'this release and 0.1.0 read and post to each other’s boards',
  { tag: '@long' },
  async ({ newNode, release010 }) => {
    const old = await Object.assign(newNode(), { launcher: release010 }).serve();
    const current = await newNode().serve('--peer', await old.address());
    for (const [host, visitor] of [
      [old, current],
      [current, old],
    ] as const) {
      const board = await host.createBoard('Tea', 'math');
      const { id, thread } = await host.json('post', board, 'Opening');
      const post = await sumPoster(visitor);
      await post(inThread(board, id), 'Kept');
      await visitor.json('delete', board, await post(inThread(board, id), 'Taken back'));
      for (const node of [host, visitor])
        await expect
          .poll(async () => textsOf(await node.json('thread', thread)).filter(Boolean))
          .toEqual(['Opening', 'Kept']);
    }
  },
);

test('what 0.1.0 has left in its outbox goes out once', { tag: '@long' }, async ({ newNode, release010, today }) => {
  const board = (options: object) => today.board({ plain: true, hasStats: true, ...options });
  // 0.1.0 signs no board name, so only the third board, which has none, accepts its post. That board
  // does not publish it yet.
  const boards = [await board({}), await board({}), await board({ name: null, autoPublish: false })] as const;
  const node = await throughGateway(Object.assign(newNode(), { launcher: release010 }), today);
  const old = await node.api();
  const post = ({ key }: { key: string }) => old.call('outbox.post', { target: on(key), draft: draftOf('Waiting') });
  const untilOld = watchOutbox(old);
  const refused = await post(boards[0]);
  await untilOld(refused, 'refused');
  today.provider.drop = ({ type }) => type === 'CHALLENGEVERIFICATION';
  const entries = [refused, await post(boards[1]), await post(boards[2])];
  await expect.poll(() => boards.map(({ received }) => received[0]?.verdict?.success)).toEqual([false, false, true]);
  await node.stop('SIGKILL');

  today.provider.drop = undefined;
  node.launcher = LAUNCHER;
  const api = await (await node.serve()).api();
  const until = watchOutbox(api);
  expect((await api.call('outbox.list', {})).map(({ status }) => status.state)).toEqual([
    'refused',
    'unconfirmed',
    'unconfirmed',
  ]);
  for (const { key } of entries) await until(await api.call('outbox.retry', { key }), 'accepted');
  expect(boards.map(({ posts }) => posts.all.length)).toEqual([1, 1, 1]);
});
