import { createHash } from 'node:crypto';
import * as dagPb from '@ipld/dag-pb';
import { UnixFS } from 'ipfs-unixfs';
import { CID } from 'multiformats/cid';
import * as Digest from 'multiformats/hashes/digest';

// Kubo's default layout: CIDv0, 256 KiB chunks, no raw leaves, a balanced tree of 174 links a node.

const CHUNK_BYTES = 262_144;
const MAX_LINKS = 174;
const SHA2_256 = 0x12;

export interface Node {
  cid: CID;
  /** The size of this block and all blocks below it. */
  dagBytes: number;
  fileBytes: number;
}

type Keep = (cid: CID, block: Uint8Array) => void;

function node(data: UnixFS, children: [name: string, node: Node][], keep: Keep): Node {
  const Links = children.map(([Name, { cid, dagBytes }]) => ({ Name, Hash: cid, Tsize: dagBytes }));
  const block = dagPb.encode(dagPb.prepare({ Data: data.marshal(), Links }));
  const cid = CID.createV0(Digest.create(SHA2_256, createHash('sha256').update(block).digest()));
  keep(cid, block);
  const dagBytes = Links.reduce((sum, { Tsize }) => sum + Tsize, block.length);
  return { cid, dagBytes, fileBytes: Number(data.fileSize()) };
}

const starts = (length: number, step: number) =>
  Array.from({ length: Math.max(1, Math.ceil(length / step)) }, (_, index) => index * step);

export function fileNode(content: string | Uint8Array, keep: Keep = () => undefined): Node {
  const bytes = Buffer.from(content);
  let level = starts(bytes.length, CHUNK_BYTES).map((start) =>
    node(new UnixFS({ type: 'file', data: bytes.subarray(start, start + CHUNK_BYTES) }), [], keep),
  );
  while (level.length > 1) {
    const below = level;
    level = starts(below.length, MAX_LINKS).map((start) => {
      const parts = below.slice(start, start + MAX_LINKS);
      const data = new UnixFS({ type: 'file', blockSizes: parts.map(({ fileBytes }) => BigInt(fileBytes)) });
      return node(
        data,
        parts.map((part) => ['', part]),
        keep,
      );
    });
  }
  return level[0]!;
}

export const folderNode = (entries: [name: string, node: Node][], keep: Keep) =>
  node(new UnixFS({ type: 'directory' }), entries, keep);

export const cidOf = (content: string | Uint8Array) => fileNode(content).cid.toString();

export function parseBlock(block: Uint8Array) {
  const { Data, Links } = dagPb.decode(block);
  return { data: UnixFS.unmarshal(Data!), links: Links };
}
