import { hasText, type ContainerBytes } from './container';

export const PAGE_FLAG = { continued: 1, first: 2, last: 4 } as const;
/** A segment of this length means that its packet goes on in the next. It is also the most segments on a page. */
export const FULL_SEGMENT = 255;

const HEADER_BYTES = 27;
const CHECKSUM_AT = 22;

export interface OggPage {
  flags: number;
  /** The position in the sound, or -1 on a page where no packet ends. */
  granule: bigint;
  segmentLengths: Buffer;
  body: Buffer;
}

/** The pages of the file's one stream, without whatever follows them. */
export function readPages(source: ContainerBytes): OggPage[] {
  const pages: OggPage[] = [];
  for (let at = 0; hasText(source.bytes, at, 'OggS');) {
    source.countPart();
    const header = source.slice(at, HEADER_BYTES);
    const flags = header.readUInt8(5);
    if (at > 0 && flags & PAGE_FLAG.first) throw source.unsupported('it holds more than one stream');
    const segmentLengths = source.slice(at + HEADER_BYTES, header.readUInt8(26));
    const bodyAt = HEADER_BYTES + segmentLengths.length;
    const bodyBytes = segmentLengths.reduce((sum, length) => sum + length, 0);
    const whole = source.slice(at, bodyAt + bodyBytes);
    if (checksum(whole) !== header.readInt32LE(CHECKSUM_AT)) throw source.damaged('a page fails its checksum');
    pages.push({ flags, granule: header.readBigInt64LE(6), segmentLengths, body: whole.subarray(bodyAt) });
    at += whole.length;
  }
  return pages;
}

/** Lays one header packet out on pages of its own. */
export function paginate(packet: Buffer, firstFlags: number): OggPage[] {
  const lengths = Buffer.alloc(Math.floor(packet.length / FULL_SEGMENT) + 1, FULL_SEGMENT);
  lengths[lengths.length - 1] = packet.length % FULL_SEGMENT;
  const pages: OggPage[] = [];
  for (let segment = 0; segment < lengths.length; segment += FULL_SEGMENT) {
    pages.push({
      flags: segment === 0 ? firstFlags : PAGE_FLAG.continued,
      granule: segment + FULL_SEGMENT >= lengths.length ? 0n : -1n,
      segmentLengths: lengths.subarray(segment, segment + FULL_SEGMENT),
      body: packet.subarray(segment * FULL_SEGMENT, (segment + FULL_SEGMENT) * FULL_SEGMENT),
    });
  }
  return pages;
}

export function encodePage({ flags, granule, segmentLengths, body }: OggPage, sequence: number): Buffer {
  const page = Buffer.concat([Buffer.alloc(HEADER_BYTES), segmentLengths, body]);
  page.write('OggS');
  page.writeUInt8(flags, 5);
  page.writeBigInt64LE(granule, 6);
  // Some encoders take the stream's serial number from the clock.
  page.writeUInt32LE(1, 14);
  page.writeUInt32LE(sequence, 18);
  page.writeUInt8(segmentLengths.length, 26);
  page.writeInt32LE(checksum(page), CHECKSUM_AT);
  return page;
}

/** Ogg's CRC-32 runs from the high bit down, so zlib's will not do. */
const CRC_TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  let crc = byte << 24;
  for (let bit = 0; bit < 8; bit++) crc = (crc << 1) ^ (crc < 0 ? 0x04c11db7 : 0);
  return crc;
});

function checksum(page: Buffer): number {
  let crc = 0;
  for (let at = 0; at < page.length; at++) {
    const byte = at >= CHECKSUM_AT && at < CHECKSUM_AT + 4 ? 0 : (page[at] ?? 0);
    crc = (crc << 8) ^ (CRC_TABLE[(crc >>> 24) ^ byte] ?? 0);
  }
  return crc;
}
