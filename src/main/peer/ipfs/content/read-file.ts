import { type ReadableStorage, walkPath } from 'ipfs-unixfs-exporter';
import type { CID } from 'multiformats/cid';
import { FiveleafError } from '#shared/model/errors';
import type { TransferOptions } from '../engine';
import { decodeUnixFs, parseCid, type UnixFsNode } from '../block-format';
import { type BlockSource, tooLarge, Transfer } from './transfer';

/** The deepest tree of blocks that is read. No importer comes near it: four levels of 174 links already hold 200 TB. */
const MAX_DEPTH = 32;

export interface ReadOptions extends TransferOptions {
  /** What becomes of a file that is longer than `maxBytes`. */
  excess: 'refuse' | 'cut';
}

/** Reads `<cid>` or `<cid>/<path>`, with or without `/ipfs/` in front. */
export async function readFile(source: BlockSource, path: string, options: ReadOptions): Promise<Uint8Array> {
  const { maxBytes, excess } = options;
  const transfer = new Transfer(source, options);
  try {
    const cid = await resolvePath(transfer, path);
    const root = decodeUnixFs(cid, await transfer.load(cid));
    if (!root.isFile) throw new FiveleafError('unsupported', `${path} is a folder, not a file.`);
    if (excess === 'refuse' && root.fileSize > maxBytes) throw tooLarge(maxBytes);
    transfer.expect(root.fileSize);

    const chunks: Uint8Array[] = [];
    let size = 0;
    for await (const chunk of contentOf(transfer, root, 0)) {
      chunks.push(chunk);
      size += chunk.length;
      if (excess === 'cut' && size >= maxBytes) break;
      if (size > maxBytes) throw tooLarge(maxBytes);
    }
    return Buffer.concat(chunks, Math.min(size, maxBytes));
  } finally {
    transfer.end();
  }
}

async function* contentOf(transfer: Transfer, node: UnixFsNode, depth: number): AsyncGenerator<Uint8Array> {
  if (!node.isFile || depth > MAX_DEPTH) throw new FiveleafError('unsupported', 'The file is malformed.');
  yield node.content;
  for await (const { cid, block } of transfer.loadAll(node.links)) {
    yield* contentOf(transfer, decodeUnixFs(cid, block), depth + 1);
  }
}

async function resolvePath(transfer: Transfer, path: string): Promise<CID> {
  const [root = '', ...names] = path
    .replace(/^\/ipfs\//, '')
    .split('/')
    .filter((name) => name !== '');
  let cid = parseCid(root);
  if (names.length === 0) return cid;

  // The exporter's `walkPath` also reads sharded directories, which is how Kubo stores large ones.
  const storage: ReadableStorage = {
    async *get(wanted) {
      yield await transfer.load(wanted);
    },
  };
  try {
    for await (const step of walkPath([root, ...names].join('/'), storage)) cid = step.cid;
  } catch (cause) {
    if (!(cause instanceof Error) || cause.name !== 'NotFoundError') throw cause;
    throw new FiveleafError('not-found', `no link named "${names.join('/')}" under ${root}`, { cause });
  }
  return cid;
}
