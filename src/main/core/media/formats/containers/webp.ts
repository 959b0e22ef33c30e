import type { Container, Size, ContainerBytes } from './container';
import { displayedSize, orientationExif, readOrientation, UPRIGHT } from './orientation';
import { encodeChunk, encodeRiff, readChunks, readRiff, type RiffChunk } from './riff';

const PIXELS = new Set(['VP8 ', 'VP8L', 'ALPH']);
const NEEDED = new Set([...PIXELS, 'ICCP', 'ANIM']);
const FLAG = { exif: 0x08, xmp: 0x04 } as const;
const FRAME_HEADER_BYTES = 16;

export function readWebp(source: ContainerBytes): Container {
  const chunks = readRiff(source);
  const [first] = chunks;
  if (!first || !chunks.some(({ type }) => PIXELS.has(type) || type === 'ANMF')) {
    throw source.damaged('it holds no picture');
  }
  const exif = first.type === 'VP8X' ? chunks.find(({ type }) => type === 'EXIF') : undefined;
  const orientation = exif ? readOrientation(exif.body) : UPRIGHT;
  const size = displayedSize(canvasSize(source, first), orientation);

  const stripChunk = (chunk: RiffChunk): RiffChunk[] => {
    const { type, body } = chunk;
    if (type === 'VP8X') return [{ type, body: withFlags(body, orientation === UPRIGHT ? 0 : FLAG.exif) }];
    if (type === 'ANMF') return [{ type, body: stripFrame(source, body) }];
    if (chunk === exif && orientation !== UPRIGHT) return [{ type, body: orientationExif(orientation) }];
    return NEEDED.has(type) ? [chunk] : [];
  };
  return {
    facts: { kind: 'image', mime: 'image/webp', extension: 'webp', ...size },
    strip: () => encodeRiff('WEBP', chunks.flatMap(stripChunk)),
  };
}

function canvasSize(source: ContainerBytes, { type, body }: RiffChunk): Size {
  if (type === 'VP8X') return { width: body.readUIntLE(4, 3) + 1, height: body.readUIntLE(7, 3) + 1 };
  if (type === 'VP8 ') return { width: body.readUInt16LE(6) & 0x3fff, height: body.readUInt16LE(8) & 0x3fff };
  if (type !== 'VP8L') throw source.damaged('it does not begin with its size');
  const bits = body.readUInt32LE(1);
  return { width: (bits & 0x3fff) + 1, height: ((bits >>> 14) & 0x3fff) + 1 };
}

function withFlags(header: Buffer, metadataFlags: number): Buffer {
  const copy = Buffer.from(header.subarray(0, 10));
  copy[0] = (copy.readUInt8() & ~(FLAG.exif | FLAG.xmp)) | metadataFlags;
  return copy;
}

/** Each frame of an animation is a list of chunks of its own, and may carry anything. */
function stripFrame(source: ContainerBytes, frame: Buffer): Buffer {
  const pixels = readChunks(source, frame.subarray(FRAME_HEADER_BYTES)).filter(({ type }) => PIXELS.has(type));
  return Buffer.concat([frame.subarray(0, FRAME_HEADER_BYTES), ...pixels.map(encodeChunk)]);
}
