import type { ContainerBytes } from './container';

export const MARKER = {
  huffman: 0xc4,
  restart: 0xd0,
  start: 0xd8,
  end: 0xd9,
  scan: 0xda,
  quantisation: 0xdb,
  interval: 0xdd,
  jfif: 0xe0,
  exif: 0xe1,
  profile: 0xe2,
  adobe: 0xee,
} as const;
/** A marker that is reserved for an encoder's own use, and has no length. */
const TEMPORARY = 0x01;

export interface Segment {
  marker: number;
  body: Buffer;
  /** What lies between the segment and the next. After a scan's header, it begins with the coded pixels. */
  following: Buffer;
}

/** Reads up to the end marker, the start of another picture, or the last whole segment. */
export function readSegments(source: ContainerBytes): { segments: Segment[]; endsEarly: boolean } {
  const { bytes } = source;
  const segments: Segment[] = [];
  let start = nextMarker(bytes, 2);
  while (start + 4 <= bytes.length) {
    source.countPart();
    const marker = bytes.readUInt8(start + 1);
    const end = start + 2 + Math.max(2, bytes.readUInt16BE(start + 2));
    if (marker === MARKER.end || marker === MARKER.start || end > bytes.length) break;
    const next = nextMarker(bytes, end);
    segments.push({ marker, body: bytes.subarray(start + 4, end), following: bytes.subarray(end, next) });
    start = next;
  }
  return { segments, endsEarly: bytes[start + 1] !== MARKER.end };
}

export function isRestart(marker: number): boolean {
  return (marker & 0xf8) === MARKER.restart;
}

/** Passes over coded pixels, in which 0xff is followed by zero, by padding or by a restart marker. */
function nextMarker(bytes: Buffer, from: number): number {
  for (let at = from; at + 1 < bytes.length; at++) {
    if (bytes[at] !== 0xff) continue;
    const next = bytes[at + 1] ?? 0;
    if (next > TEMPORARY && next !== 0xff && !isRestart(next)) return at;
  }
  return bytes.length;
}

export function encodeSegment(marker: number, ...body: Buffer[]): Buffer {
  const segment = Buffer.concat([Buffer.of(0xff, marker, 0, 0), ...body]);
  segment.writeUInt16BE(segment.length - 2, 2);
  return segment;
}
