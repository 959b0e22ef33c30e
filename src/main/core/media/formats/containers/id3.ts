import { hasText } from './container';

const HEADER_BYTES = 10;
const HAS_FOOTER = 0x10;
const VERSION_1_BYTES = 128;
const APE_FOOTER_BYTES = 32;
const MOST_LAST_TAGS = 4;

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

/** Where the file ends without the ID3v1, APE and ID3v2 tags that follow its sound. */
export function endBeforeTags(bytes: Buffer): number {
  let end = bytes.length;
  for (let tags = 0; tags < MOST_LAST_TAGS; tags++) end -= lastTagBytes(bytes.subarray(0, end));
  return end;
}

function lastTagBytes(bytes: Buffer): number {
  const { length } = bytes;
  if (hasText(bytes, length - APE_FOOTER_BYTES, 'APETAGEX')) {
    const hasHeader = bytes.readInt32LE(length - 12) < 0;
    const tagBytes = bytes.readUInt32LE(length - 20) + (hasHeader ? APE_FOOTER_BYTES : 0);
    return tagBytes <= length ? tagBytes : 0;
  }
  if (hasText(bytes, length - VERSION_1_BYTES, 'TAG')) return VERSION_1_BYTES;
  const start = Math.max(...['\x02', '\x03', '\x04'].map((version) => bytes.lastIndexOf(`ID3${version}\0`)));
  return start > 0 && skipId3(bytes, start) === length ? length - start : 0;
}
