import { createHash } from 'node:crypto';
import * as dagPb from '@ipld/dag-pb';
import { UnixFS } from 'ipfs-unixfs';
import { CID } from 'multiformats/cid';
import * as raw from 'multiformats/codecs/raw';
import * as Digest from 'multiformats/hashes/digest';
import { sha256 } from 'multiformats/hashes/sha2';
import { FiveleafError } from '#shared/model/errors';

/** The root of a DAG, with the total size of its blocks, which a link to the DAG must state. */
export interface DagRoot {
  cid: CID;
  dagSize: number;
}

export interface UnixFsNode {
  isFile: boolean;
  /** The part of a file that is in this very block. */
  content: Uint8Array;
  /** The size that the block claims for its own content and that of all the blocks under it. */
  fileSize: number;
  links: CID[];
}

export function parseCid(text: string): CID {
  try {
    return CID.parse(text);
  } catch (cause) {
    throw new FiveleafError('bad-input', `"${text}" is not a valid CID.`, { cause });
  }
}

export function hashOf(cid: CID): string {
  return Buffer.from(cid.multihash.bytes).toString('base64');
}

/** A hash does not tell its block's codec, so the caller has to. */
export function cidOfHash(hash: string, version: 0 | 1, codec: number): CID {
  return CID.create(version, codec, Digest.decode(new Uint8Array(Buffer.from(hash, 'base64'))));
}

export function cidOfBlock(block: Uint8Array, version: 0 | 1, codec: number): CID {
  return CID.create(version, codec, Digest.create(sha256.code, createHash('sha256').update(block).digest()));
}

export function linksOf(block: Uint8Array): CID[] {
  return dagPb.decode(block).Links.map((link) => CID.decode(link.Hash.bytes));
}

export function decodeUnixFs(cid: CID, block: Uint8Array): UnixFsNode {
  if (cid.code === raw.code) return { isFile: true, content: block, fileSize: block.length, links: [] };
  try {
    const { Data } = dagPb.decode(block);
    if (cid.code !== dagPb.code || Data === undefined) throw new Error('not UnixFS');
    const node = UnixFS.unmarshal(Data);
    const isFile = node.type === 'file' || node.type === 'raw';
    const content = (isFile ? node.data : undefined) ?? new Uint8Array();
    return { isFile, content, fileSize: Number(node.fileSize()), links: linksOf(block) };
  } catch (cause) {
    throw new FiveleafError('unsupported', `${cid.toString()} is neither a file nor a folder.`, { cause });
  }
}

export function encodeDirectory(
  entries: readonly (DagRoot & { name: string })[],
  version: 0 | 1,
): DagRoot & { block: Uint8Array } {
  const block = dagPb.encode(
    dagPb.prepare({
      Data: new UnixFS({ type: 'directory' }).marshal(),
      Links: entries.map(({ name, cid, dagSize }) => ({ Name: name, Hash: cid, Tsize: dagSize })),
    }),
  );
  const dagSize = entries.reduce((sum, entry) => sum + entry.dagSize, block.length);
  return { cid: cidOfBlock(block, version, dagPb.code), dagSize, block };
}
