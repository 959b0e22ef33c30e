import { LIMITS } from '#shared/model/limits';
import { hasText, type Container, type ContainerBytes } from './container';

const FILE_HEADER_BYTES = 14;
/** The oldest header, which has sizes of 16 bits. */
const CORE_HEADER_BYTES = 12;
/** The codings in which every row has the same length: plain, and with masks for the colours or also for alpha. */
const UNPACKED = [0, 3, 6];
const LONGEST_RUN_BYTES = 256;
const END_OF_PICTURE = Buffer.of(0, 1);

/** Much text begins with "BM", so the length of the second header is part of the signature. */
export function isBmp(bytes: Buffer): boolean {
  if (!hasText(bytes, 0, 'BM') || bytes.length < FILE_HEADER_BYTES + 4) return false;
  const length = bytes.readUInt32LE(FILE_HEADER_BYTES);
  return length === CORE_HEADER_BYTES || (length >= 16 && length <= 64) || length === 108 || length === 124;
}

export function readBmp(source: ContainerBytes): Container {
  const { bytes } = source;
  const header = source.slice(FILE_HEADER_BYTES, bytes.readUInt32LE(FILE_HEADER_BYTES));
  const isCore = header.length === CORE_HEADER_BYTES;
  const width = isCore ? header.readUInt16LE(4) : header.readInt32LE(4);
  // A negative height means that the rows run from the top down.
  const height = isCore ? header.readUInt16LE(6) : Math.abs(header.readInt32LE(8));
  if (width < 0) throw source.damaged('its picture has no size');
  const rowBytes = 4 * Math.ceil((width * header.readUInt16LE(isCore ? 10 : 14)) / 32);
  const isPacked = header.length >= 24 && !UNPACKED.includes(header.readUInt32LE(16));
  const pixelsAt = bytes.readUInt32LE(10);
  if (pixelsAt >= bytes.length) throw source.truncated();

  const decodable = (): Buffer => {
    // A few bytes can claim any size, so only as many rows are filled in as a file could hold.
    const rows = Math.min(height, Math.floor(Math.max(bytes.length, LIMITS.fileBytes) / (isPacked ? 2 : rowBytes)));
    const copy = isPacked
      ? withEveryRowEnded(bytes, pixelsAt, rows)
      : Buffer.concat([bytes], Math.max(bytes.length, pixelsAt + rows * rowBytes));
    copy.writeUInt32LE(copy.length, 2);
    // Packed rows may not run from the top down. Browsers allow it, and such a file's thumbnail is upside down.
    if (isCore) copy.writeUInt16LE(rows, FILE_HEADER_BYTES + 6);
    else copy.writeInt32LE(header.readInt32LE(8) < 0 && !isPacked ? -rows : rows, FILE_HEADER_BYTES + 8);
    if (header.length >= 24) copy.writeUInt32LE(copy.length - pixelsAt, FILE_HEADER_BYTES + 20);
    return copy;
  };
  return {
    facts: { kind: 'image', mime: 'image/bmp', extension: 'bmp', width, height },
    endsEarly: pixelsAt + (isPacked ? header.readUInt32LE(20) : rowBytes * height) > bytes.length,
    decodable,
  };
}

/** Packed rows are in pairs of bytes. Zeros complete a run that was cut, and then each pair of them ends a row. */
function withEveryRowEnded(bytes: Buffer, pixelsAt: number, rows: number): Buffer {
  const odd = (bytes.length - pixelsAt) % 2;
  return Buffer.concat([bytes, Buffer.alloc(odd + LONGEST_RUN_BYTES + 2 * rows), END_OF_PICTURE]);
}
