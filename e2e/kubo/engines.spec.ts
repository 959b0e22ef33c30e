import { readFileSync } from 'node:fs';
import path from 'node:path';
import { generateKeyPair } from '@libp2p/crypto/keys';
import { startDaemon } from '../../src/main/peer/ipfs/kubo/daemon';
import { draftOf, inThread, on, photo, textsOf } from '../support/api';
import { KUBO, kuboOf, test } from '../support/kubo';
import { configure } from '../support/manager';
import { modesIn } from '../support/modes';
import { expect, type FiveleafNode } from '../support/node';
import { sumPoster } from '../support/posting';
import { seedPost } from '../support/ui';

for (const [hostEngine, posterEngine] of [
  ['embedded', 'kubo'],
  ['kubo', 'embedded'],
] as const) {
  test(
    `a board on ${hostEngine} takes every challenged reply from ${posterEngine} once, also after restarts`,
    { tag: '@long' },
    async ({ newNode }) => {
      const host = await (await newNode().serve()).set({ engine: hostEngine, kuboPath: KUBO });
      const board = await host.createBoard('Test board', 'math');
      const poster = await (await newNode().serve()).set({ engine: posterEngine, kuboPath: KUBO });
      await (await poster.api()).call('peers.add', { address: await host.address() });
      const { thread: pictured } = await host.json(
        'post',
        board,
        'Picture',
        '--file',
        await photo(host, 'a.jpg', '#369'),
      );

      async function replyManyTimes(round: string) {
        const ref = inThread(board, await seedPost(host, board, { text: round }));
        const [thread, sent] = [`${board}/thread/${ref.thread}`, [round]];
        const [reply, api] = [await sumPoster(poster), await poster.api()];
        await api.call('view.follow', ref);
        const next = () => sent[sent.push(`${round} ${sent.length}`) - 1]!;
        for (let count = 0; count < 30; count++) await reply(ref, next());
        await Promise.all(Array.from({ length: 10 }, () => reply(ref, next())));
        await seedPost(host, thread, { text: next() });
        // The last post is the host's, so it can only have reached the poster as a live update.
        await expect.poll(async () => textsOf(await api.call('thread.get', ref)).toSorted()).toEqual(sent.toSorted());
        expect(textsOf(await host.json('thread', thread)).toSorted()).toEqual(sent.toSorted());
      }

      expect(await poster.json('save', pictured)).toMatchObject({ files: 1, missing: 0 });
      await replyManyTimes('first');
      await host.stop();
      await host.serve();
      await replyManyTimes('after the host’s restart');
      await poster.stop();
      await poster.serve();
      await replyManyTimes('after the poster’s restart');
      expect([hostEngine, posterEngine].indexOf('kubo')).toBe([host, poster].findIndex(kuboOf));
    },
  );
}

test(
  'a board moves to Kubo, is managed there, and moves back, with its reader following',
  { tag: '@long' },
  async ({ newNode }) => {
    const host = await (await newNode().serve()).set({ kuboPath: KUBO });
    const board = await host.createBoard();
    const peer = await host.address();
    const reader = await (await newNode().serve('--peer', peer)).api();
    const { id, thread } = await host.json('post', board, 'Picture', '--file', await photo(host, 'a.jpg', '#963'));
    await host.json('mod', board, id, 'pin');
    await reader.call('view.follow', on(board));
    const seen = async () => (await reader.call('board.get', on(board))).threads;
    await expect.poll(seen).toHaveLength(1);

    await host.stop();
    await host.serve('--engine', 'kubo');
    expect(await host.json('status')).toMatchObject({
      engine: 'kubo',
      peerAddresses: [peer],
      hosted: [board],
      failed: [],
    });
    expect(await reader.call('media.load', { id: (await seen())[0]!.op.files[0]!.id })).toMatchObject({ width: 640 });

    const owner = await host.api();
    for (let count = 0; count < 105; count++)
      await owner.call('outbox.post', { target: on(board), draft: draftOf(`Thread ${count}`) });
    await expect.poll(() => owner.call('outbox.list', {}), { timeout: 90_000 }).toEqual([]);
    configure(host, board, { perPage: 5, pages: 1 });
    await expect
      .poll(async () => (await seen()).filter(({ archived }) => archived).length, { timeout: 90_000 })
      .toBe(100);
    expect(await seen()).toHaveLength(106);

    await test.step('Kubo is started again when it dies', async () => {
      const first = kuboOf(host)!;
      process.kill(first, 'SIGKILL');
      await expect.poll(() => kuboOf(host) ?? first).not.toBe(first);
      await host.json('status');
      await seedPost(host, thread, { text: 'On Kubo' });
      await expect.poll(async () => (await seen())[0]?.replyCount).toBe(1);
    });

    // `stop` also waits until no Kubo is left.
    await host.stop('SIGKILL');
    await host.serve('--engine', 'embedded');
    await seedPost(host, thread, { text: 'Back again' });
    await expect.poll(async () => (await seen())[0]?.replyCount).toBe(2);
  },
);

test('nodes that know only a tracker find each other, on either engine', async ({ newNode, services }) => {
  const tracker = await services.tracker();
  const nodes = await Promise.all(
    (['embedded', 'kubo'] as const).map(async (engine) =>
      (await newNode().serve()).set({ engine, kuboPath: KUBO, trackers: [tracker.url] }),
    ),
  );
  for (const [host, reader] of [nodes, nodes.toReversed()] as [FiveleafNode, FiveleafNode][]) {
    const board = await host.createBoard();
    const id = (await host.address()).split('/').at(-1)!;
    await expect.poll(() => tracker.seen.accepted.has(id)).toBe(true);
    // Restart both nodes, so that no connection is left from the round before.
    await Promise.all(nodes.map((node) => node.stop()));
    await Promise.all(nodes.map((node) => node.serve()));
    await host.json('status');
    await reader.json('post', board, 'Found you');
    expect((await host.json('catalog', board)).threads).toMatchObject([{ text: 'Found you' }]);
    await (await host.api()).call('hosting.delete', on(board));
  }
  expect(tracker.seen.refused).toBe(0);
  // Kubo's config holds this node's key and Kubo's token.
  expect(modesIn(nodes[1]!.home)).toMatchObject({ kubo: 0o700, 'kubo/config': 0o600 });
});

test('a Kubo that someone else runs is used as it is, and one that is missing is named', async ({ newNode }) => {
  const node = await newNode().serve();
  const repo = path.join(node.home, 'their-kubo');
  const privateKey = await generateKeyPair('Ed25519');
  const plan = async () => ({ network: 'local' as const, privateKey, port: 0, trackers: [], peers: [] });
  const kubo = await startDaemon({ program: KUBO, repo, plan, log: () => undefined });
  try {
    const config = readFileSync(path.join(repo, 'config'), 'utf8');
    await node.set({
      engine: 'kubo-rpc',
      kuboRpcUrl: kubo.api.url.replace('//', `//${kubo.api.authorization!.split(' ')[1]}@`),
    });
    const board = await node.createBoard();
    await seedPost(node, board, { text: 'Hello' });
    const reader = await newNode().serve('--peer', await node.address());
    expect((await reader.json('catalog', board)).threads).toMatchObject([{ text: 'Hello' }]);
    expect(await node.address()).toContain(privateKey.publicKey.toString());
    expect(readFileSync(path.join(repo, 'config'), 'utf8')).toBe(config);
  } finally {
    await node.set({ engine: 'kubo', kuboPath: path.join(repo, 'nothing') });
    await kubo.stop();
  }
  expect(await node.run(['status'])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('Kubo cannot be started: there is no program'),
  });
});
