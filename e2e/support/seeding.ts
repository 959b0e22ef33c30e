import { expect, type FiveleafNode } from './node';
import type { Board } from './today';

export const seedOf = async (node: FiveleafNode) => (await node.json('seed', 'list')).seeds[0];

export async function whenKept(seeder: FiveleafNode, board: Board, state = 'whole') {
  await expect.poll(() => seedOf(seeder)).toMatchObject({ state, publishedAt: board.record.updatedAt });
}
