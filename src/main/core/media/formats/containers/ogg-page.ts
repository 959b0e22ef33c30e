import type { ContainerBytes } from './container';

export const PAGE_FLAG = { continued: 1, first: 2, last: 4 } as const;
/** A segment of this length means that its packet goes on in the next. It is also the most segments on a page. */
export const FULL_SEGMENT = 255;

const HEADER_BYTES = 27;
const CHECKSUM_AT = 22;

export interface OggPage {
  /** The number of the page's stream. */
  serial: number;
  flags: number;
  /** The position in the sound, or -1 on a page where no packet ends. */
  granule: bigint;
  segmentLengths: Buffer;
  body: Buffer;
}

/** The file's intact pages. As in a player, whatever lies between them or fails its checksum is skipped. */
export function readPages(source: ContainerBytes, from: number): OggPage[] {
  const { bytes } = source;
  const pages: OggPage[] = [];
  let failedBytes = 0;
  for (let at = bytes.indexOf('OggS', from); at >= 0 && at + HEADER_BYTES <= bytes.length;) {
    source.countPart();
    const bodyAt = HEADER_BYTES + bytes.readUInt8(at + 26);
    const segmentLengths = bytes.subarray(at + HEADER_BYTES, at + bodyAt);
    const length = segmentLengths.reduce((sum, segment) => sum + segment, bodyAt);
    const page = bytes.subarray(at, at + length);
    const isIntact = page.length === length && checksum(page) === page.readInt32LE(CHECKSUM_AT);
    if (isIntact) {
      const [flags, granule, serial] = [page.readUInt8(5), page.readBigInt64LE(6), page.readUInt32LE(14)];
      pages.push({ flags, granule, serial, segmentLengths, body: page.subarray(bodyAt) });
    } else if ((failedBytes += page.length) > 2 * bytes.length) {
      throw source.damaged('its pages fail their checksums');
    }
    at = bytes.indexOf('OggS', at + (isIntact ? length : 1));
  }
  return pages;
}

/** Lays one header packet out on pages of its own. */
export function paginate(packet: Buffer, serial: number, firstFlags: number): OggPage[] {
  const lengths = Buffer.alloc(Math.floor(packet.length / FULL_SEGMENT) + 1, FULL_SEGMENT);
  lengths[lengths.length - 1] = packet.length % FULL_SEGMENT;
  const pages: OggPage[] = [];
  for (let segment = 0; segment < lengths.length; segment += FULL_SEGMENT) {
    pages.push({
      serial,
      flags: segment === 0 ? firstFlags : PAGE_FLAG.continued,
      granule: segment + FULL_SEGMENT >= lengths.length ? 0n : -1n,
      segmentLengths: lengths.subarray(segment, segment + FULL_SEGMENT),
      body: packet.subarray(segment * FULL_SEGMENT, (segment + FULL_SEGMENT) * FULL_SEGMENT),
    });
  }
  return pages;
}

export function encodePage({ serial, flags, granule, segmentLengths, body }: OggPage, sequence: number): Buffer {
  const page = Buffer.concat([Buffer.alloc(HEADER_BYTES), segmentLengths, body]);
  page.write('OggS');
  page.writeUInt8(flags, 5);
  page.writeBigInt64LE(granule, 6);
  page.writeUInt32LE(serial, 14);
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
