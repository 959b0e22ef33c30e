import { hash } from 'node:crypto';
import { encode } from '@ipld/dag-pb';
import { UnixFS } from 'ipfs-unixfs';
import { base58btc } from 'multiformats/bases/base58';
import { importFile } from '../ipfs/content/import-file';

const CHUNK_BYTES = 262_144;
/** The multihash's code and length. */
const SHA256_PREFIX = Uint8Array.of(0x12, 32);

/** The version 0 CID that `ipfs add` would give. A post fits into one block, and so needs no importer. */
export async function cidOfText(content: string | Uint8Array): Promise<string> {
  const data = typeof content === 'string' ? Buffer.from(content) : content;
  if (data.length === 0 || data.length > CHUNK_BYTES)
    return (await importFile(data, 0, () => undefined)).cid.toString();
  const block = encode({ Data: new UnixFS({ type: 'file', data }).marshal(), Links: [] });
  return base58btc.baseEncode(Buffer.concat([SHA256_PREFIX, hash('sha256', block, 'buffer')]));
}
