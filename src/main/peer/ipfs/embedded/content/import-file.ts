import { importBytes, type WritableStorage } from 'ipfs-unixfs-importer';
import type { CID } from 'multiformats/cid';
import type { DagRoot } from './block-format';

/**
 * Cuts a file into blocks as `ipfs add --cid-version` does: 256 KiB chunks in a balanced tree of 174 links, with raw
 * leaves in version 1 only. pkc-js works out version 0 CIDs for itself, and expects these to match.
 */
export async function importFile(
  bytes: Uint8Array,
  cidVersion: 0 | 1,
  store: (cid: CID, block: Uint8Array) => void,
): Promise<DagRoot> {
  const storage: WritableStorage = {
    put(cid, block) {
      if (!(block instanceof Uint8Array)) throw new Error('The importer gave a block in pieces.');
      store(cid, block);
      return cid;
    },
  };
  const { cid, size } = await importBytes(bytes, storage, { cidVersion, rawLeaves: cidVersion === 1 });
  return { cid, dagSize: Number(size) };
}
