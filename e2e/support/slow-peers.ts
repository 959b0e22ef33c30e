import { randomBytes } from 'node:crypto';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import sharp from 'sharp';
import type { NetworkSettings } from '#shared/model/network';
import type { Progress } from '#shared/model/progress';
import { inThread } from './api';
import { expect, type FiveleafNode } from './node';
import { SlowLink } from './slow-link';

/** A PNG of random pixels, which take three bytes each. */
export function noise(side: number) {
  return sharp(randomBytes(side * side * 3), { raw: { width: side, height: side, channels: 3 } }).png();
}

/** Has a reader fetch a picture of three blocks over a link on which one block takes more than 30 seconds. */
export async function fetchOverSlowLink(host: FiveleafNode, reader: FiveleafNode, engine?: Partial<NetworkSettings>) {
  const board = await host.createBoard();
  const picture = path.join(host.home, 'noise.png');
  await noise(430).toFile(picture);
  const { id, thread } = await host.json('post', board, 'Slow', '--file', picture);
  const link = new SlowLink(7_000);
  try {
    if (engine) await reader.set(engine);
    const api = await reader.api();
    await api.call('peers.add', { address: await link.toPeer(await host.address()) });
    await api.call('thread.refresh', inThread(board, id));
    const file = (await api.call('thread.get', inThread(board, id))).posts[0]!.files[0]!;
    const told: (Progress | undefined)[] = [];
    api.onEvent((event) => event.type === 'file-progress' && event.id === file.id && told.push(event.progress));
    await api.call('media.load', { id: file.id });

    const storedAt = async (node: FiveleafNode) =>
      readFileSync((await node.json('thread', thread)).posts[0].files[0].path);
    const [sent, arrived] = [await storedAt(host), await storedAt(reader)];
    expect(arrived.equals(sent)).toBe(true);
    // Kubo gives up one slow block and sends it again. A transfer that began anew would take twice the size.
    expect(link.downloaded).toBeLessThan(sent.length * 1.9);
    // There was progress within the blocks.
    expect(new Set(told.flatMap((each) => (each?.total === sent.length ? each.bytes : []))).size).toBeGreaterThan(5);
    expect(told.at(-1)).toBeUndefined();
  } finally {
    link.close();
  }
}
