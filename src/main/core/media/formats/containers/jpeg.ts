import { hasText, type Container, type ContainerBytes } from './container';
import { displayedSize, EXIF_PREFIX, orientationExif, readOrientation, UPRIGHT } from './orientation';

const MARKER = { start: 0xd8, end: 0xd9, scan: 0xda, jfif: 0xe0, exif: 0xe1, profile: 0xe2, adobe: 0xee } as const;
/** Baseline, extended and progressive: the codings that browsers decode. */
const FRAMES = new Set([0xc0, 0xc1, 0xc2]);
/** Huffman tables, quantisation tables and the restart interval. */
const TABLES = new Set([0xc4, 0xdb, 0xdd]);

interface Segment {
  marker: number;
  body: Buffer;
  /** The segment with its marker and length and, for a scan, the coded pixels that follow. */
  whole: Buffer;
}

export function readJpeg(source: ContainerBytes): Container {
  const segments = readSegments(source);
  if (!segments.some(({ marker }) => marker === MARKER.scan)) throw source.damaged('it holds no picture');
  const frame = segments.find(({ marker }) => FRAMES.has(marker));
  if (!frame) throw source.unsupported('browsers cannot show its coding');
  const exif = segments.find(({ marker, body }) => marker === MARKER.exif && hasText(body, 0, EXIF_PREFIX));
  const orientation = exif ? readOrientation(exif.body) : UPRIGHT;
  const size = { width: frame.body.readUInt16BE(3), height: frame.body.readUInt16BE(1) };

  const stripSegment = (segment: Segment): Buffer[] => {
    if (segment !== exif) return neededPart(segment);
    return orientation === UPRIGHT ? [] : [encode(MARKER.exif, Buffer.from(EXIF_PREFIX), orientationExif(orientation))];
  };
  return {
    facts: { kind: 'image', mime: 'image/jpeg', extension: 'jpg', ...displayedSize(size, orientation) },
    strip: () =>
      Buffer.concat([Buffer.of(0xff, MARKER.start), ...segments.flatMap(stripSegment), Buffer.of(0xff, MARKER.end)]),
  };
}

function neededPart({ marker, body, whole }: Segment): Buffer[] {
  if (FRAMES.has(marker) || TABLES.has(marker) || marker === MARKER.scan) return [whole];
  if (marker === MARKER.profile && hasText(body, 0, 'ICC_PROFILE\0')) return [whole];
  // The Adobe and JFIF segments say how colours are coded. JFIF's thumbnail may show the uncropped picture.
  if (marker === MARKER.adobe && hasText(body, 0, 'Adobe')) return [encode(marker, body.subarray(0, 12))];
  if (marker === MARKER.jfif && hasText(body, 0, 'JFIF\0')) {
    return [encode(marker, body.subarray(0, 12), Buffer.alloc(2))];
  }
  return [];
}

function readSegments(source: ContainerBytes): Segment[] {
  const segments: Segment[] = [];
  let start = nextMarker(source, 2);
  while (source.bytes[start + 1] !== MARKER.end) {
    source.countPart();
    const marker = source.bytes.readUInt8(start + 1);
    const length = source.slice(start + 2, 2).readUInt16BE();
    if (length < 2) throw source.damaged('a segment has an impossible length');
    const body = source.slice(start + 4, length - 2);
    const next = nextMarker(source, start + 2 + length);
    const end = marker === MARKER.scan ? next : start + 2 + length;
    segments.push({ marker, body, whole: source.bytes.subarray(start, end) });
    start = next;
  }
  return segments;
}

/** Passes over coded pixels, in which 0xff is followed by zero, by padding or by a restart marker. */
function nextMarker(source: ContainerBytes, from: number): number {
  const { bytes } = source;
  for (let at = from; at + 1 < bytes.length; at++) {
    if (bytes[at] !== 0xff) continue;
    const next = bytes[at + 1] ?? 0;
    if (next !== 0 && next !== 0xff && (next < 0xd0 || next > 0xd7)) return at;
  }
  throw source.truncated();
}

function encode(marker: number, ...body: Buffer[]): Buffer {
  const segment = Buffer.concat([Buffer.of(0xff, marker, 0, 0), ...body]);
  segment.writeUInt16BE(segment.length - 2, 2);
  return segment;
}
