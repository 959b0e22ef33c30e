import { deflateSync, inflateSync } from 'node:zlib';
import type { Container, ContainerBytes } from './container';
import { cleanProfile, MAX_PROFILE_BYTES } from './icc';
import { displayedSize, orientationExif, readOrientation, UPRIGHT } from './orientation';
import { encodeChunk, PNG_SIGNATURE, readChunks, type Chunk } from './png-chunks';
import { pixelChunks } from './png-pixels';
import { readHeader, type Header } from './png-rows';

const HEADER_BYTES = 13;
const COLOUR_TYPE = { grey: 0, rgb: 2, palette: 3 } as const;
/** The chunks that say what the colours mean, and their lengths. Decoders ignore one of any other length. */
const COLOUR_CHUNKS = { cICP: 4, sRGB: 1, gAMA: 4, cHRM: 32, mDCV: 24, cLLI: 8 };
/** A profile's chunk begins with a name, which is free text, and a zero for the way in which it is packed. */
const PROFILE_PREFIX = Buffer.from('ICC profile\0\0');

export function readPng(source: ContainerBytes): Container {
  const chunks = readChunks(source);
  const last = chunks.at(-1);
  const endsEarly = last?.type !== 'IEND' || !last.isSound;
  const [first] = chunks;
  const pixelsAt = chunks.findIndex(({ type }) => type === 'IDAT');
  if (pixelsAt < 0 && endsEarly) throw source.truncated();
  if (first?.type !== 'IHDR' || pixelsAt < 0) throw source.damaged('it holds no picture');
  if (!first.isSound) throw source.damaged('its IHDR chunk fails its checksum');
  const header = readHeader(source, first.body);
  // Decoders pay no heed to an orientation or to colours that come after the pixels.
  const head = chunks.slice(0, pixelsAt).filter(({ isSound }) => isSound);
  const exif = bodyOf(head, 'eXIf');
  const orientation = exif ? readOrientation(exif) : UPRIGHT;
  const before = (pixels: Buffer[]): Buffer =>
    Buffer.concat([
      Buffer.from(PNG_SIGNATURE, 'latin1'),
      encodeChunk('IHDR', first.body.subarray(0, HEADER_BYTES)),
      ...colourChunks(head),
      ...paletteChunks(source, header, head),
      ...(orientation === UPRIGHT ? [] : [encodeChunk('eXIf', orientationExif(orientation))]),
      ...pixels,
    ]);

  const decodable = (): Buffer => {
    const still = chunks.filter(({ type }) => type === 'IDAT');
    // libvips shows what it can of a damaged picture, unless that is interlaced.
    if (header.isInterlaced) return before(pixelChunks(source, header, still));
    return before([...still.map(({ type, body }) => encodeChunk(type, body)), encodeChunk('IEND')]);
  };
  return {
    facts: { kind: 'image', mime: 'image/png', extension: 'png', ...displayedSize(header, orientation) },
    endsEarly,
    strip: () => before(pixelChunks(source, header, chunks)),
    decodable,
  };
}

function bodyOf(chunks: Chunk[], wanted: string): Buffer | undefined {
  return chunks.find(({ type }) => type === wanted)?.body;
}

function colourChunks(head: Chunk[]): Buffer[] {
  const kept = Object.entries(COLOUR_CHUNKS).flatMap(([type, length]) => {
    const found = head.find((chunk) => chunk.type === type && chunk.body.length === length);
    return found ? [encodeChunk(type, found.body)] : [];
  });
  const packed = bodyOf(head, 'iCCP');
  const profile = packed && cleanProfile(unpackProfile(packed));
  return profile ? [encodeChunk('iCCP', PROFILE_PREFIX, deflateSync(profile)), ...kept] : kept;
}

/** Empty for a profile that is damaged or too large, which browsers go without. */
function unpackProfile(body: Buffer): Buffer {
  try {
    return inflateSync(body.subarray(body.indexOf(0) + 2), { maxOutputLength: MAX_PROFILE_BYTES });
  } catch {
    return Buffer.alloc(0);
  }
}

/** The palette and the transparent colours, as far as pixels can refer to them. */
function paletteChunks(source: ContainerBytes, { colourType, depth }: Header, head: Chunk[]): Buffer[] {
  const transparent = bodyOf(head, 'tRNS');
  if (colourType !== COLOUR_TYPE.palette) {
    const length = colourType === COLOUR_TYPE.grey ? 2 : colourType === COLOUR_TYPE.rgb ? 6 : Infinity;
    return transparent && transparent.length >= length ? [encodeChunk('tRNS', transparent.subarray(0, length))] : [];
  }
  const palette = bodyOf(head, 'PLTE');
  if (!palette) throw source.damaged('its palette is missing or fails its checksum');
  const colours = Math.min(Math.floor(palette.length / 3), 2 ** depth, 256);
  return [
    encodeChunk('PLTE', palette.subarray(0, 3 * colours)),
    ...(transparent ? [encodeChunk('tRNS', transparent.subarray(0, colours))] : []),
  ];
}
