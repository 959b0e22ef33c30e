import type { Container, Size, ContainerBytes } from './container';
import { cleanProfile } from './icc';
import { displayedSize, orientationExif, readOrientation, UPRIGHT } from './orientation';
import { encodeChunk, encodeRiff, readChunks, readRiff, riffEndsEarly, type RiffChunk } from './riff';

const FLAG = { profile: 0x20, alpha: 0x10, exif: 0x08, animation: 0x02 } as const;
const EXTENDED_HEADER_BYTES = 10;
const ANIMATION_BYTES = 6;
const FRAME_HEADER_BYTES = 16;
/** When bytes are lost from a chunk of pixels, its stated length takes in the chunks that follow. */
const METADATA_START = /EXIF.{4}(?:Exif|II\*|MM.\*)|XMP .{4}<(?:\?xp|x:xm)/s;

export function readWebp(source: ContainerBytes): Container {
  const chunks = readRiff(source);
  const endsEarly = riffEndsEarly(source, chunks);
  const [first] = chunks;
  const pixels = chunks.find((chunk) => isPixels(chunk) || chunk.type === 'ANMF');
  // Browsers show nothing of a WebP whose first picture is not whole.
  if (pixels ? pixels.isCut : endsEarly) throw source.truncated();
  if (!first || !pixels) throw source.damaged('it holds no picture');
  const isExtended = first.type === 'VP8X';
  const exif = isExtended ? bodyOf(chunks, 'EXIF') : undefined;
  const orientation = exif ? readOrientation(exif) : UPRIGHT;
  const size = displayedSize(statedSize(source, first), orientation);
  const needed = (spare: number): Buffer =>
    encodeRiff('WEBP', isExtended ? extended(source, first.body, chunks, orientation, spare) : [padded(first, spare)]);
  return {
    facts: { kind: 'image', mime: 'image/webp', extension: 'webp', ...size },
    endsEarly,
    strip: () => needed(0),
    // Damaged pixels can run out before the last row. A browser shows the rows until then, but libwebp gives none.
    decodable: () => needed(pixels.body.length),
  };
}

function isPixels({ type }: RiffChunk): boolean {
  return type === 'VP8 ' || type === 'VP8L';
}

function padded({ type, body }: RiffChunk, spare: number): RiffChunk {
  return { type, body: Buffer.concat([body], body.length + spare) };
}

function bodyOf(chunks: RiffChunk[], wanted: string): Buffer | undefined {
  return chunks.find(({ type }) => type === wanted)?.body;
}

function statedSize(source: ContainerBytes, { type, body }: RiffChunk): Size {
  if (type === 'VP8X') return { width: body.readUIntLE(4, 3) + 1, height: body.readUIntLE(7, 3) + 1 };
  if (type === 'VP8 ') return { width: body.readUInt16LE(6) & 0x3fff, height: body.readUInt16LE(8) & 0x3fff };
  if (type !== 'VP8L') throw source.damaged('it does not begin with its size');
  const bits = body.readUInt32LE(1);
  return { width: (bits & 0x3fff) + 1, height: ((bits >>> 14) & 0x3fff) + 1 };
}

/** The chunks of a file whose header has flags for the parts that follow. A part without its flag is not used. */
function extended(
  source: ContainerBytes,
  stated: Buffer,
  chunks: RiffChunk[],
  orientation: number,
  spare: number,
): RiffChunk[] {
  const flags = stated.readUInt8();
  const statedProfile = flags & FLAG.profile ? bodyOf(chunks, 'ICCP') : undefined;
  const profile = statedProfile && cleanProfile(statedProfile);
  const turned = orientation !== UPRIGHT;
  const header = Buffer.from(stated.subarray(0, EXTENDED_HEADER_BYTES)).fill(0, 0, 4);
  header[0] = (flags & (FLAG.alpha | FLAG.animation)) | (profile ? FLAG.profile : 0) | (turned ? FLAG.exif : 0);
  const pixels = flags & FLAG.animation ? animation(source, chunks, spare) : picture(source, chunks, spare);
  if (pixels.length === 0) throw source.damaged('it holds no picture');
  return [
    { type: 'VP8X', body: header },
    ...(profile ? [{ type: 'ICCP', body: profile }] : []),
    ...pixels,
    ...(turned ? [{ type: 'EXIF', body: orientationExif(orientation) }] : []),
  ];
}

/** The first picture among the chunks and, if it is lossy, the transparency that comes before it. */
function picture(source: ContainerBytes, chunks: RiffChunk[], spare: number): RiffChunk[] {
  const pixels = chunks.find(isPixels);
  if (!pixels) return [];
  if (METADATA_START.test(pixels.body.toString('latin1'))) throw source.damaged('its pixels run on into its metadata');
  const alpha = pixels.type === 'VP8 ' && bodyOf(chunks.slice(0, chunks.indexOf(pixels)), 'ALPH');
  if (!alpha) return [padded(pixels, spare)];
  const { width, height } = statedSize(source, pixels);
  const isPacked = (alpha.readUInt8() & 0x03) !== 0;
  return [{ type: 'ALPH', body: isPacked ? alpha : alpha.subarray(0, 1 + width * height) }, padded(pixels, spare)];
}

/** Each frame of an animation is a list of chunks of its own, and may carry anything. */
function animation(source: ContainerBytes, chunks: RiffChunk[], spare: number): RiffChunk[] {
  const frames = chunks
    .filter(({ type }) => type === 'ANMF')
    .flatMap(({ type, body, isCut }, index) => {
      const pixels = isCut
        ? []
        : picture(source, readChunks(source, body.subarray(FRAME_HEADER_BYTES)), index === 0 ? spare : 0);
      if (pixels.length === 0) return [];
      return [{ type, body: Buffer.concat([body.subarray(0, FRAME_HEADER_BYTES), ...pixels.map(encodeChunk)]) }];
    });
  const settings = Buffer.concat([bodyOf(chunks, 'ANIM') ?? Buffer.alloc(0)], ANIMATION_BYTES);
  return frames.length > 0 ? [{ type: 'ANIM', body: settings }, ...frames] : [];
}
