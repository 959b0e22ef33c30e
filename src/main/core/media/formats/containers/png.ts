import { crc32 } from 'node:zlib';
import type { Container, ContainerBytes } from './container';
import { displayedSize, orientationExif, readOrientation, UPRIGHT } from './orientation';

const SIGNATURE_BYTES = 8;
const PIXELS = ['IHDR', 'PLTE', 'tRNS', 'IDAT', 'IEND'];
const COLOUR = ['iCCP', 'sRGB', 'gAMA', 'cHRM', 'cICP', 'mDCV', 'cLLI', 'sBIT'];
const ANIMATION = ['acTL', 'fcTL', 'fdAT'];
const NEEDED = new Set([...PIXELS, ...COLOUR, ...ANIMATION]);

interface Chunk {
  type: string;
  body: Buffer;
  whole: Buffer;
}

export function readPng(source: ContainerBytes): Container {
  const chunks = readChunks(source);
  const [header] = chunks;
  const pixelsAt = chunks.findIndex(({ type }) => type === 'IDAT');
  if (header?.type !== 'IHDR' || pixelsAt < 0) throw source.damaged('it holds no picture');
  // Decoders pay no heed to an orientation that comes after the pixels.
  const exif = chunks.slice(0, pixelsAt).find(({ type }) => type === 'eXIf');
  const orientation = exif ? readOrientation(exif.body) : UPRIGHT;
  const size = { width: header.body.readUInt32BE(0), height: header.body.readUInt32BE(4) };

  const stripChunk = (chunk: Chunk): Buffer[] => {
    if (chunk === exif && orientation !== UPRIGHT) return [encode('eXIf', orientationExif(orientation))];
    return NEEDED.has(chunk.type) ? [chunk.whole] : [];
  };
  return {
    facts: { kind: 'image', mime: 'image/png', extension: 'png', ...displayedSize(size, orientation) },
    strip: () => Buffer.concat([source.slice(0, SIGNATURE_BYTES), ...chunks.flatMap(stripChunk)]),
  };
}

function readChunks(source: ContainerBytes): Chunk[] {
  const chunks: Chunk[] = [];
  let start = SIGNATURE_BYTES;
  while (chunks.at(-1)?.type !== 'IEND') {
    source.countPart();
    const whole = source.slice(start, source.slice(start, 4).readUInt32BE() + 12);
    const type = whole.toString('latin1', 4, 8);
    if (NEEDED.has(type) && crc32(whole.subarray(4, -4)) !== whole.readUInt32BE(whole.length - 4)) {
      throw source.damaged(`its ${type} chunk fails its checksum`);
    }
    chunks.push({ type, body: whole.subarray(8, -4), whole });
    start += whole.length;
  }
  return chunks;
}

function encode(type: string, body: Buffer): Buffer {
  const chunk = Buffer.concat([Buffer.alloc(4), Buffer.from(type), body, Buffer.alloc(4)]);
  chunk.writeUInt32BE(body.length);
  chunk.writeUInt32BE(crc32(chunk.subarray(4, -4)), chunk.length - 4);
  return chunk;
}
