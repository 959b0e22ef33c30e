import { hasText } from './container';

const HEADER_BYTES = 10;
const HAS_FOOTER = 0x10;
const VERSION_1_BYTES = 128;

/** Where the file goes on after the ID3v2 tags, if any, that start at `from`. Past the end if a tag is cut short. */
export function skipId3(bytes: Buffer, from: number): number {
  let at = from;
  while (at + HEADER_BYTES <= bytes.length && hasText(bytes, at, 'ID3')) {
    let length = 0;
    for (let index = 6; index < HEADER_BYTES; index++) length = (length << 7) | (bytes.readUInt8(at + index) & 0x7f);
    at += HEADER_BYTES + length + (bytes.readUInt8(at + 5) & HAS_FOOTER ? HEADER_BYTES : 0);
  }
  return at;
}

/** Where the file ends without its ID3v1 tag, if it has one. */
export function endBeforeId3(bytes: Buffer): number {
  const start = bytes.length - VERSION_1_BYTES;
  return start >= 0 && hasText(bytes, start, 'TAG') ? start : bytes.length;
}
