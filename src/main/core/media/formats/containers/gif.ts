import { hasText, type Container, type ContainerBytes } from './container';
import { usedCodes } from './gif-pixels';
import { cleanProfile } from './icc';

const BLOCK = { extension: 0x21, frame: 0x2c, end: 0x3b } as const;
const EXTENSION = { frameTiming: 0xf9, application: 0xff } as const;
const LOOP_NAMES = ['NETSCAPE2.0', 'ANIMEXTS1.0'] as const;
const PROFILE_NAME = 'ICCRGBG1012';
const SCREEN_BYTES = 13;
const FRAME_HEADER_BYTES = 10;
const TIMING_BYTES = 4;
const PIECE_BYTES = 255;
const MAX_COLOUR_BITS = 11;

interface Block {
  /** An extension's kind or, for a frame, its place, palette and code size. */
  header: Buffer;
  /** The rest, in pieces that each begin with their length. */
  pieces: Buffer;
}

export function readGif(source: ContainerBytes): Container {
  const screen = source.slice(0, SCREEN_BYTES);
  const header = source.slice(0, SCREEN_BYTES + paletteBytes(screen.readUInt8(10)));
  const { blocks, endsEarly } = readBlocks(source, header.length);
  const frame = blocks.find(isFrame)?.header;
  if (!frame) throw endsEarly ? source.truncated() : source.damaged('it holds no picture');
  // Decoders grow the screen to fit the first frame, so a small screen must not hide a huge one.
  const width = Math.max(screen.readUInt16LE(6), frame.readUInt16LE(1) + frame.readUInt16LE(5));
  const height = Math.max(screen.readUInt16LE(8), frame.readUInt16LE(3) + frame.readUInt16LE(7));
  return {
    facts: { kind: 'image', mime: 'image/gif', extension: 'gif', width, height },
    endsEarly,
    strip: () =>
      Buffer.concat([header, ...loop(blocks), ...profile(blocks), ...frames(source, blocks), Buffer.of(BLOCK.end)]),
    decodable: () =>
      Buffer.concat([header, ...frames(source, blocks.slice(0, blocks.findIndex(isFrame) + 1)), Buffer.of(BLOCK.end)]),
  };
}

function isFrame({ header }: Block): boolean {
  return header[0] === BLOCK.frame;
}

/** Like a browser, takes a block of no known kind for the end. */
function readBlocks(source: ContainerBytes, from: number): { blocks: Block[]; endsEarly: boolean } {
  const { bytes } = source;
  const blocks: Block[] = [];
  let start = from;
  while (bytes[start] === BLOCK.extension || bytes[start] === BLOCK.frame) {
    source.countPart();
    const frameBytes = FRAME_HEADER_BYTES + paletteBytes(bytes[start + FRAME_HEADER_BYTES - 1] ?? 0) + 1;
    const piecesAt = start + (bytes[start] === BLOCK.frame ? frameBytes : 2);
    let end = piecesAt;
    while (bytes[end]) end += 1 + bytes.readUInt8(end);
    if (piecesAt < bytes.length)
      blocks.push({ header: bytes.subarray(start, piecesAt), pieces: bytes.subarray(piecesAt, end) });
    start = end + 1;
  }
  return { blocks, endsEarly: start >= bytes.length };
}

function paletteBytes(flags: number): number {
  return flags & 0x80 ? 3 * (2 << (flags & 0x07)) : 0;
}

/** The pieces that follow the name of each application's extension. */
function applications(blocks: Block[], names: readonly string[]): Buffer[] {
  return blocks
    .filter((block) => !isFrame(block) && block.header[1] === EXTENSION.application)
    .filter(({ pieces }) => names.some((name) => pieces[0] === name.length && hasText(pieces, 1, name)))
    .map(({ pieces }) => pieces.subarray(1 + pieces.readUInt8()));
}

function encodeApplication(name: string, data: Buffer): Buffer[] {
  return [Buffer.of(BLOCK.extension, EXTENSION.application, name.length), Buffer.from(name), split(data)];
}

/** The loop count is in a piece of three bytes that begins with 1. */
function loop(blocks: Block[]): Buffer[] {
  const found = applications(blocks, LOOP_NAMES).findLast(
    (pieces) => pieces.length >= 4 && hasText(pieces, 0, '\x03\x01'),
  );
  return found ? encodeApplication(LOOP_NAMES[0], found.subarray(1, 4)) : [];
}

function profile(blocks: Block[]): Buffer[] {
  const [pieces] = applications(blocks, [PROFILE_NAME]);
  const clean = pieces && cleanProfile(join(pieces));
  return clean ? encodeApplication(PROFILE_NAME, clean) : [];
}

/** Each frame, after the last timing that was stated for it. */
function frames(source: ContainerBytes, blocks: Block[]): Buffer[] {
  const kept: Buffer[] = [];
  let timing: Buffer[] = [];
  for (const block of blocks) {
    const { header, pieces } = block;
    if (isFrame(block)) {
      const colourBits = header.readUInt8(header.length - 1);
      if (colourBits > MAX_COLOUR_BITS) break;
      const codes = usedCodes(join(pieces), colourBits, header.readUInt16LE(5) * header.readUInt16LE(7));
      kept.push(...timing.splice(0), header, split(codes));
    } else if (header[1] === EXTENSION.frameTiming && (pieces[0] ?? 0) >= TIMING_BYTES) {
      timing = [header, split(pieces.subarray(1, 1 + TIMING_BYTES))];
    }
  }
  if (kept.length === 0) throw source.damaged('its pixels cannot be unpacked');
  return kept;
}

function join(pieces: Buffer): Buffer {
  const data = Buffer.alloc(pieces.length);
  let length = 0;
  for (let at = 0; at < pieces.length;) {
    const end = Math.min(pieces.length, at + 1 + (pieces[at] ?? 0));
    for (at++; at < end; at++) data[length++] = pieces[at] ?? 0;
  }
  return data.subarray(0, length);
}

/** Pieces that each begin with their length, and then an empty one. */
function split(data: Buffer): Buffer {
  const pieces = Buffer.alloc(data.length + Math.ceil(data.length / PIECE_BYTES) + 1);
  for (let from = 0, at = 0; from < data.length; from += PIECE_BYTES, at += 1 + PIECE_BYTES) {
    pieces[at] = data.copy(pieces, at + 1, from, from + PIECE_BYTES);
  }
  return pieces;
}
