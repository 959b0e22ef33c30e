import { crc32 } from 'node:zlib';
import type { ContainerBytes } from './container';

export const PNG_SIGNATURE = '\x89PNG\r\n\x1a\n';
const CHUNK_TYPE = /^[A-Za-z]{4}$/;

export interface Chunk {
  type: string;
  /** Shorter than the chunk states if the file ends inside it. */
  body: Buffer;
  /** The chunk is whole, and passes its checksum. */
  isSound: boolean;
}

/** Reads up to the end chunk, the end of the file, or something that is no chunk. */
export function readChunks(source: ContainerBytes): Chunk[] {
  const { bytes } = source;
  const chunks: Chunk[] = [];
  for (let start = PNG_SIGNATURE.length; start + 8 <= bytes.length && chunks.at(-1)?.type !== 'IEND';) {
    source.countPart();
    const type = bytes.toString('latin1', start + 4, start + 8);
    if (!CHUNK_TYPE.test(type)) break;
    const end = start + 8 + bytes.readUInt32BE(start);
    const isSound = end + 4 <= bytes.length && crc32(bytes.subarray(start + 4, end)) === bytes.readUInt32BE(end);
    chunks.push({ type, body: bytes.subarray(start + 8, end), isSound });
    start = end + 4;
  }
  return chunks;
}

export function encodeChunk(type: string, ...body: Buffer[]): Buffer {
  const chunk = Buffer.concat([Buffer.alloc(4), Buffer.from(type), ...body, Buffer.alloc(4)]);
  chunk.writeUInt32BE(chunk.length - 12);
  chunk.writeUInt32BE(crc32(chunk.subarray(4, -4)), chunk.length - 4);
  return chunk;
}
