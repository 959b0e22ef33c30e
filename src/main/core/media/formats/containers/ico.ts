import { ContainerBytes, hasText, type Container, type Size } from './container';
import { readPng } from './png';
import { PNG_SIGNATURE } from './png-chunks';

const HEADER_BYTES = 6;
const ENTRY_BYTES = 16;
const BITMAP_HEADER_BYTES = 40;
/** The largest bitmap that the list can describe, with its header, palette and mask. */
const MAX_BITMAP_BYTES = BITMAP_HEADER_BYTES + 256 * (4 + 256 * 4 + 32);

interface Entry extends Size {
  fields: Buffer;
  start: number;
  end: number;
}

/** An MP4 whose first box has 256 bytes begins with the same four. */
export function isIco(bytes: Buffer): boolean {
  return hasText(bytes, 0, '\0\0\x01\0') && !hasText(bytes, 4, 'ftyp') && (bytes[4] ?? 0) > 0 && bytes[5] === 0;
}

/** An icon holds one picture in several sizes, of which browsers show the largest. */
export function readIco(source: ContainerBytes): Container {
  const { bytes } = source;
  const entries = Array.from({ length: bytes.readUInt16LE(4) }, (_, index): Entry => {
    const entry = source.slice(HEADER_BYTES + index * ENTRY_BYTES, ENTRY_BYTES);
    const start = entry.readUInt32LE(12);
    const listed = { width: entry.readUInt8(0) || 256, height: entry.readUInt8(1) || 256 };
    return { ...listed, fields: entry, start, end: start + entry.readUInt32LE(8) };
  });
  const largest = entries.reduce((best, entry) => (area(entry) > area(best) ? entry : best));
  if (largest.start >= bytes.length) throw source.truncated();
  // The list cannot state a side above 256, so it must not hide a huge picture from the limit on pixels.
  const { width, height } = entries
    .map(({ start }) => ownSize(bytes.subarray(start)))
    .reduce<Size>((best, size) => (area(size) > area(best) ? size : best), largest);
  return {
    facts: { kind: 'image', mime: 'image/x-icon', extension: 'ico', width, height },
    endsEarly: entries.some(({ end }) => end > bytes.length),
    decodable: () => iconOf(largest, bytes.subarray(largest.start)),
  };
}

/** An icon of one picture, which is read from the start of `data`. */
function iconOf({ fields }: Entry, data: Buffer): Buffer {
  const png = hasText(data, 0, PNG_SIGNATURE) ? readPng(new ContainerBytes(data, 'ICO')).strip?.() : undefined;
  const picture = png ?? Buffer.concat([data], Math.max(data.length, MAX_BITMAP_BYTES));
  const icon = Buffer.concat([Buffer.of(0, 0, 1, 0, 1, 0), fields, picture]);
  icon.writeUInt32LE(picture.length, HEADER_BYTES + 8);
  icon.writeUInt32LE(HEADER_BYTES + ENTRY_BYTES, HEADER_BYTES + 12);
  return icon;
}

function area({ width, height }: Size): number {
  return width * height;
}

/** A picture is a PNG, or a bitmap whose height counts its mask too. */
function ownSize(picture: Buffer): Size {
  if (picture.length < 24) return { width: 0, height: 0 };
  if (hasText(picture, 0, PNG_SIGNATURE)) return { width: picture.readUInt32BE(16), height: picture.readUInt32BE(20) };
  if (picture.readUInt32LE() !== BITMAP_HEADER_BYTES) return { width: 0, height: 0 };
  return { width: Math.abs(picture.readInt32LE(4)), height: Math.ceil(Math.abs(picture.readInt32LE(8)) / 2) };
}
