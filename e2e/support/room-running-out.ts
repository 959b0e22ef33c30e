import { textsOf } from './api';
import { expect, type FiveleafNode, type Outcome } from './node';
import type { SmallDisk } from './small-disk';
import { seedThread } from './ui';

/** Fills a running host's disk to one level after another, and checks that each accepted post is kept, once. */
export async function postAsRoomRunsOut(host: FiveleafNode, disk: SmallDisk, reader: FiveleafNode): Promise<void> {
  const board = await host.createBoard();
  const thread = await seedThread(host, board, { text: 'Opening' });
  await reader.serve('--peer', await host.address());
  const api = await host.api();
  const problem = async () => (await api.call('node.status', {})).problem?.message;
  const sent = ['Opening'];
  for (const [round, kilobytes] of [0, 16, 40, 70, 100, 150, 220, 300].entries()) {
    const poster = round % 2 === 0 ? reader : host;
    disk.fill(kilobytes * 1024);
    let outcome: Outcome;
    do {
      sent.push(`Post ${sent.length} ${'x'.repeat(9000)}`);
      outcome = await poster.run(['post', thread, sent.at(-1)!]);
    } while (outcome.code === 0);
    expect(outcome.stderr).toMatch(/disk.* is full/);
    // The board's owner is told of the full disk even when another node sent the post.
    if (poster === reader) await expect.poll(problem).toContain('the disk is full');
    disk.free();
    await expect(() => poster.json('post', thread, sent.at(-1)!)).toPass({ timeout: 60_000 });
  }
  await expect.poll(problem).toBeUndefined();
  const briefly = (texts: string[]): string[] => texts.map((text) => text.slice(0, 10));
  for (const node of [host, reader])
    await expect.poll(async () => briefly(textsOf(await node.json('thread', thread)))).toEqual(briefly(sent));
}
