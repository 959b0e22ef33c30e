import { importBytes, type ImporterOptions, type WritableStorage } from 'ipfs-unixfs-importer';
import { trickle } from 'ipfs-unixfs-importer/layout';
import type { CID } from 'multiformats/cid';
import { giveWay } from '#common/async/slices';
import type { DagRoot } from '../block-format';

type StoreBlock = (cid: CID, block: Uint8Array) => void;

async function cut(bytes: Uint8Array, store: StoreBlock, options: ImporterOptions): Promise<DagRoot> {
  const storage: WritableStorage = {
    async put(cid, block) {
      if (!(block instanceof Uint8Array)) throw new Error('The importer gave a block in pieces.');
      store(cid, block);
      await giveWay();
      return cid;
    },
  };
  const { cid, size } = await importBytes(bytes, storage, options);
  return { cid, dagSize: Number(size) };
}

/**
 * Cuts a file into blocks as `ipfs add --cid-version` does: 256 KiB chunks in a balanced tree of 174 links, with raw
 * leaves in version 1 only. pkc-js works out version 0 CIDs for itself, and expects these to match.
 */
export function importFile(bytes: Uint8Array, cidVersion: 0 | 1, store: StoreBlock): Promise<DagRoot> {
  return cut(bytes, store, { cidVersion, rawLeaves: cidVersion === 1 });
}

/** Cuts a file into blocks as `ipfs files write` does: in a trickle tree, which gives other CIDs than `ipfs add`. */
export function importWrittenFile(bytes: Uint8Array, store: StoreBlock): Promise<DagRoot> {
  return cut(bytes, store, {
    cidVersion: 0,
    rawLeaves: false,
    leafType: 'raw',
    reduceSingleLeafToSelf: false,
    layout: trickle(),
  });
}
