import { constants, deflateSync, inflateRawSync, inflateSync } from 'node:zlib';
import type { ContainerBytes, Size } from './container';

/** For each colour type: grey, RGB, palette, grey with alpha, RGBA. */
const CHANNELS: Record<number, number> = { 0: 1, 2: 3, 3: 1, 4: 2, 6: 4 };
/** The left, top and steps of each pass of an interlaced picture. */
const PASSES = [
  [0, 0, 8, 8],
  [4, 0, 8, 8],
  [0, 4, 4, 8],
  [2, 0, 4, 4],
  [0, 2, 2, 4],
  [1, 0, 2, 2],
  [0, 1, 1, 2],
] as const;
/** The most that is unpacked to mend one file: a 4K screenshot fits. A larger stream is only cut where it goes wrong. */
export const MAX_REPACKED_BYTES = 40_000_000;
const LAST_FILTER = 4;
const ZLIB_HEADER_BYTES = 2;

export interface Header extends Size {
  depth: number;
  colourType: number;
  isInterlaced: boolean;
}

export function readHeader(source: ContainerBytes, body: Buffer): Header {
  const header = { depth: body.readUInt8(8), colourType: body.readUInt8(9), isInterlaced: body.readUInt8(12) === 1 };
  if (!CHANNELS[header.colourType] || ![1, 2, 4, 8, 16].includes(header.depth)) {
    throw source.damaged('its colours have an impossible layout');
  }
  return { ...header, ...sizeAt(body) };
}

export function sizeAt(body: Buffer): Size {
  return { width: body.readUInt32BE(0), height: body.readUInt32BE(4) };
}

export function unpackedBytes(header: Header): number {
  return passesOf(header).reduce((sum, { rows, rowBytes }) => sum + rows * rowBytes, 0);
}

/** Only unpacking shows a wrong checksum, and it is worth that only where libvips minds: in an interlaced picture. */
export function hasBadChecksum(header: Header, stream: Buffer): boolean {
  if (!header.isInterlaced || unpackedBytes(header) > MAX_REPACKED_BYTES) return false;
  try {
    inflateSync(stream);
    return false;
  } catch {
    return true;
  }
}

/** A sound stream of exactly the picture's rows. From the first that is missing or unreadable, they are blank. */
export function repack(header: Header, stream: Buffer): Buffer | undefined {
  // The last byte may hold the start of the code at which the stream breaks.
  const data = unpack(stream) ?? unpack(stream.subarray(0, -1));
  if (!data) return undefined;
  const rows = Buffer.concat([data.subarray(0, readableBytes(header, data))], unpackedBytes(header));
  return deflateSync(rows, { level: 3 });
}

function unpack(stream: Buffer): Buffer | undefined {
  try {
    return inflateRawSync(stream.subarray(ZLIB_HEADER_BYTES), { finishFlush: constants.Z_SYNC_FLUSH });
  } catch {
    return undefined;
  }
}

function readableBytes(header: Header, data: Buffer): number {
  let at = 0;
  for (const { rows, rowBytes } of passesOf(header)) {
    for (let row = 0; row < rows; row++, at += rowBytes) {
      if (at + rowBytes > data.length || (data[at] ?? 0) > LAST_FILTER) return at;
    }
  }
  return at;
}

/** Each row of each pass begins with a byte that names its filter. */
function passesOf({ width, height, depth, colourType, isInterlaced }: Header): { rows: number; rowBytes: number }[] {
  const pixelBits = depth * (CHANNELS[colourType] ?? 0);
  return (isInterlaced ? PASSES : ([[0, 0, 1, 1]] as const)).map(([left, top, across, down]) => {
    const columns = Math.ceil((width - left) / across);
    return {
      rows: columns > 0 ? Math.ceil((height - top) / down) : 0,
      rowBytes: 1 + Math.ceil((columns * pixelBits) / 8),
    };
  });
}
