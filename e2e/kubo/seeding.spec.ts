import path from 'node:path';
import { generateKeyPair } from '@libp2p/crypto/keys';
import { mergeTests } from '@playwright/test';
import { startDaemon } from '../../src/main/peer/ipfs/kubo/daemon';
import { KUBO, test as withKubo } from '../support/kubo';
import { seedOf, whenKept } from '../support/seeding';
import { expect, test as withToday, type Board } from '../support/today';

const test = mergeTests(withKubo, withToday);

for (const engines of [
  ['embedded', 'kubo'],
  ['kubo', 'embedded'],
] as const) {
  test(`a delegated board that was seeded on ${engines[0]} is served after a restart on either engine`, async ({
    newNode,
    today,
  }) => {
    const seeder = await (await newNode().serve()).set({ engine: engines[0], kuboPath: KUBO });
    // The host is on Kubo, since the embedded engine cannot point one name at another.
    const [privateKey, peer] = [await generateKeyPair('Ed25519'), await seeder.address()];
    const plan = async () => ({ network: 'local' as const, privateKey, port: 0, trackers: [], peers: [] });
    const repo = path.join(newNode().home, 'kubo');
    const host = await startDaemon({ program: KUBO, repo, plan, log: () => undefined });
    let board: Board;
    try {
      board = await (await today.on(host.api)).board({ delegated: true, plain: true });
      await host.api.bytes('swarm/connect', { arg: peer });
      await seeder.json('seed', 'add', board.key);
      for (const content of ['First', 'Second']) {
        board.seed({ content });
        await board.publish();
        await whenKept(seeder, board);
      }
      await board.stop();
    } finally {
      await host.stop();
    }

    for (const engine of engines) {
      await seeder.stop();
      await seeder.serve('--engine', engine);
      await expect.poll(() => seedOf(seeder)).toMatchObject({ isServed: true });
      const reader = await newNode().serve('--peer', await seeder.address());
      expect((await reader.json('catalog', board.key)).threads).toHaveLength(2);
      await reader.stop();
    }
  });
}
