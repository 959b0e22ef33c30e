import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { generateKeyPair } from '@libp2p/crypto/keys';
import { multiaddr } from '@multiformats/multiaddr';
import type { ThreadRef } from '#shared/model/refs';
import { createNode } from '../src/main/peer/ipfs/embedded/network/libp2p-node';
import { report } from './measure';
import { post, serve, type ServedNode } from './served-node';

/** Counts the pubsub subscriptions that a node announces to a newly connected peer. */
async function topicsOf({ api }: ServedNode): Promise<number> {
  const [address = ''] = (await api.call('node.start', {})).addresses;
  const probe = await createNode({
    privateKey: await generateKeyPair('Ed25519'),
    network: 'local',
    mayDial: () => true,
  });
  await probe.start();
  const told = new Promise<number>((resolve) =>
    probe.services.pubsub.addEventListener('subscription-change', ({ detail }) => resolve(detail.subscriptions.length)),
  );
  await probe.dial(multiaddr(address));
  const topics = await told;
  await probe.stop();
  return topics;
}

const folder = mkdtempSync(path.join(tmpdir(), 'fiveleaf-bench-'));
const host = await serve(path.join(folder, 'host'));
const reader = await serve(
  path.join(folder, 'reader'),
  '--peer',
  (await host.api.call('node.start', {})).addresses[0] ?? '',
);
try {
  const refs: ThreadRef[] = [];
  for (let boards = 0; boards < 5; boards++) {
    const board = await host.api.call('board.create', { title: `Board ${boards}`, challenge: 'none' });
    for (let threads = 0; threads < 20; threads++)
      refs.push({ ...board, thread: await post(host.api, board, { text: `Thread ${threads}` }) });
  }
  for (const ref of refs) await reader.api.call('watch.set', { ...ref, watched: true });
  for (const ref of refs) await post(host.api, ref, { text: 'A reply' });
  await new Promise<void>((resolve) => {
    const look = (): void =>
      void reader.api.call('watch.list', {}).then((all) => all.every(({ unread }) => unread === 2) && resolve());
    reader.api.onEvent(({ type }) => type === 'watch' && look());
    look();
  });
  const topics = await topicsOf(reader);
  report('Subscriptions for 100 threads on 5 boards', `${topics}, with each thread’s reply counted`, '5', topics === 5);
} finally {
  await Promise.all([host.stop(), reader.stop()]);
  rmSync(folder, { recursive: true });
}
