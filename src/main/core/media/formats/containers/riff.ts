import type { ContainerBytes } from './container';

export interface RiffChunk {
  type: string;
  body: Buffer;
  /** The file ends inside this chunk, so `body` is shorter than the chunk states. */
  isCut?: boolean;
}

/** What a recorder that cannot go back to the header writes in place of a length. */
export const UNKNOWN_LENGTH = 0xffff_ffff;
const CHUNK_TYPE = /^[ -~]{4}$/;

/** Reads up to the end of `list`, to something that is no chunk, or to a chunk that ends at `statedEnd`. */
export function readChunks(source: ContainerBytes, list: Buffer, statedEnd = list.length): RiffChunk[] {
  const chunks: RiffChunk[] = [];
  for (let start = 0; start + 8 <= list.length;) {
    source.countPart();
    const type = list.toString('latin1', start, start + 4);
    if (!CHUNK_TYPE.test(type)) break;
    const length = list.readUInt32LE(start + 4);
    const end = start + 8 + length;
    chunks.push({ type, body: list.subarray(start + 8, end), isCut: end > list.length });
    start = end + (length % 2);
    if (end === statedEnd || start === statedEnd) break;
  }
  return chunks;
}

/** The file's chunks. Its stated length is often wrong, and so is believed only where a chunk ends with it. */
export function readRiff(source: ContainerBytes): RiffChunk[] {
  return readChunks(source, source.bytes.subarray(12), source.bytes.readUInt32LE(4) - 4);
}

/** Whether the file is shorter than it states, or stops inside one of the chunks that it states to hold. */
export function riffEndsEarly({ bytes }: ContainerBytes, chunks: RiffChunk[]): boolean {
  const stated = bytes.readUInt32LE(4);
  if (stated === UNKNOWN_LENGTH) return false;
  return stated + 8 > bytes.length || chunks.at(-1)?.isCut === true;
}

export function encodeChunk({ type, body }: RiffChunk): Buffer {
  const chunk = Buffer.alloc(8 + body.length + (body.length % 2));
  chunk.write(type, 'latin1');
  chunk.writeUInt32LE(body.length, 4);
  body.copy(chunk, 8);
  return chunk;
}

export function encodeRiff(form: string, chunks: RiffChunk[]): Buffer {
  return encodeChunk({ type: 'RIFF', body: Buffer.concat([Buffer.from(form), ...chunks.map(encodeChunk)]) });
}
