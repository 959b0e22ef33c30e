import type { ContainerBytes } from './container';

export interface RiffChunk {
  type: string;
  body: Buffer;
}

export function readChunks(source: ContainerBytes, list: Buffer): RiffChunk[] {
  const chunks: RiffChunk[] = [];
  for (let start = 0; start + 8 <= list.length;) {
    source.countPart();
    const length = list.readUInt32LE(start + 4);
    const end = start + 8 + length;
    if (end > list.length) throw source.truncated();
    chunks.push({ type: list.toString('latin1', start, start + 4), body: list.subarray(start + 8, end) });
    start = end + (length % 2);
  }
  return chunks;
}

/** The chunks within the length that the file declares. Whatever follows them is not part of it. */
export function readRiff(source: ContainerBytes): RiffChunk[] {
  return readChunks(source, source.slice(8, source.bytes.readUInt32LE(4)).subarray(4));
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
