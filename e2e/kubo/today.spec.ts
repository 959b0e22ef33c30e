import path from 'node:path';
import { generateKeyPair } from '@libp2p/crypto/keys';
import { mergeTests } from '@playwright/test';
import { startDaemon } from '../../src/main/peer/ipfs/kubo/daemon';
import { inThread, textsOf } from '../support/api';
import { KUBO, test as withKubo } from '../support/kubo';
import { expect, test as withToday } from '../support/today';

const test = mergeTests(withKubo, withToday);

for (const engine of ['embedded', 'kubo'] as const) {
  test(`a delegated board on a real Kubo is followed, posted to and proved from the ${engine} engine`, async ({
    newNode,
    today,
  }) => {
    const privateKey = await generateKeyPair('Ed25519');
    const plan = async () => ({ network: 'local' as const, privateKey, port: 0, trackers: [], peers: [] });
    const kubo = await startDaemon({
      program: KUBO,
      repo: path.join(newNode().home, 'kubo'),
      plan,
      log: () => undefined,
    });
    try {
      const there = await today.on(kubo.api);
      const board = await there.board({ delegated: true, plain: true, challenges: 'question' });
      const thread = board.seed({ content: 'Opening' });
      await board.publish();
      const { Addresses } = JSON.parse(Buffer.from(await kubo.api.bytes('id')).toString());
      const node = await (await newNode().serve()).set({ engine, kuboPath: KUBO });
      const api = await node.api();
      await api.call('peers.add', { address: Addresses.find((address: string) => address.includes('/tcp/')) });

      const [ref, route] = [inThread(board.key, thread), `${board.key}/thread/${thread}`];
      await api.call('view.follow', ref);
      await expect.poll(async () => textsOf(await api.call('thread.get', ref))).toEqual(['Opening']);
      await node.json('post', route, 'Ours', '--answer', '4');
      board.seed({ content: 'Pushed' }, { parent: thread });
      await board.publish();
      await expect.poll(async () => textsOf(await api.call('thread.get', ref))).toEqual(['Opening', 'Ours', 'Pushed']);

      const out = path.join(node.home, 'export');
      await node.json('save', route);
      await node.json('archive', 'export', route, '--out', out);
      expect(await newNode().run(['archive', 'import', out])).toMatchObject({ code: 0, stderr: '' });
      await board.stop();
    } finally {
      await kubo.stop();
    }
  });
}
