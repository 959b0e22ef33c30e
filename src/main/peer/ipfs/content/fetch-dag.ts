import type { CID } from 'multiformats/cid';
import type { TransferOptions } from '../engine';
import type { Blocks } from '../store/blocks';
import { decodeUnixFs } from '../block-format';
import { type BlockSource, tooLarge, Transfer } from './transfer';

/**
 * Stores every block under the CID, and returns their total size. `maxBytes` counts the content of files only, so
 * that a file of exactly that size fits. Call it under the garbage collector's protection.
 */
export async function fetchDag(
  source: BlockSource,
  blocks: Blocks,
  root: CID,
  options: TransferOptions,
): Promise<number> {
  const transfer = new Transfer(source, options);
  const seen = new Set([root.toString()]);
  const queue = [root];
  let contentBytes = 0;
  let blockBytes = 0;
  try {
    while (queue.length > 0) {
      for await (const { cid, block } of transfer.loadAll(queue.splice(0))) {
        const node = decodeUnixFs(cid, block);
        transfer.expect(node.fileSize);
        contentBytes += node.content.length;
        blockBytes += block.length;
        if (Math.max(contentBytes, node.fileSize) > options.maxBytes) throw tooLarge(options.maxBytes);
        // Storing a block that was here already renews its grace period, or it could be collected as garbage.
        blocks.put(cid, block);
        for (const link of node.links) {
          if (!seen.has(link.toString())) queue.push(link);
          seen.add(link.toString());
        }
      }
    }
    return blockBytes;
  } finally {
    transfer.end();
  }
}
