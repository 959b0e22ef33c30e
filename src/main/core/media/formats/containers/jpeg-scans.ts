import type { ContainerBytes, Size } from './container';
import { CodedBits, skipDc, skipFirstAc, skipRefiningAc, skipSequentialAc } from './jpeg-blocks';
import { encodeSegment, isRestart, MARKER, type Segment } from './jpeg-segments';
import { JpegTables } from './jpeg-tables';

const PROGRESSIVE = 0xc2;
/** Chromium's limit. A scan of a few bytes can cover every block, so the time to read a file depends on this. */
const MAX_SCANS = 100;

interface Component {
  id: number;
  /** How many blocks it has, across and down, in each of the units that interleave the components. */
  across: number;
  down: number;
  quantisation: number;
}

export interface Frame extends Size {
  marker: number;
  header: Buffer;
  components: Component[];
}

interface Scan {
  header: Buffer;
  parts: { component: Component; dc: number; ac: number }[];
  first: number;
  last: number;
  refines: boolean;
}

/** Reads past one unit of a scan: a block, or a few blocks of each component. */
type UnitReader = (bits: CodedBits, unit: number) => void;

export function readFrame(source: ContainerBytes, { marker, body }: Segment): Frame {
  const components = Array.from({ length: body.readUInt8(5) }, (_, index): Component => {
    const at = 6 + 3 * index;
    const sampling = body.readUInt8(at + 1);
    return {
      id: body.readUInt8(at),
      across: sampling >> 4,
      down: sampling & 0x0f,
      quantisation: body.readUInt8(at + 2),
    };
  });
  const counts = [components.length, ...components.flatMap(({ across, down }) => [across, down])];
  if (counts.some((count) => count < 1 || count > 4)) throw source.damaged('its colours have an impossible layout');
  const header = body.subarray(0, 6 + 3 * components.length);
  return { marker, header, components, width: body.readUInt16BE(3), height: body.readUInt16BE(1) };
}

/** The frame, its scans and the tables that they use, with no byte that a decoder would pass over. */
export function codedPicture(source: ContainerBytes, frame: Frame, segments: Segment[]): Buffer[] {
  const tables = new JpegTables(source);
  const known = new Map<Component, Int32Array>();
  const unscanned = new Set(frame.components);
  const scans: Buffer[] = [];
  const interval = { stated: 0, written: 0 };

  for (const segment of segments) {
    const { marker, body, following } = segment;
    if (marker === MARKER.huffman || marker === MARKER.quantisation) tables.define(segment);
    if (marker === MARKER.interval && body.length >= 2) interval.stated = body.readUInt16BE();
    if (marker !== MARKER.scan) continue;
    const scan = readScan(frame, body);
    if (!scan) break;
    if (scans.length === MAX_SCANS) throw source.damaged('it has more scans than a browser reads');

    for (const { quantisation } of frame.components) tables.useQuantisation(quantisation);
    const parts = tables.takeSegments();
    if (scans.length === 0) parts.push(encodeSegment(frame.marker, frame.header));
    // Each unit takes at least a bit of the file, however large the picture claims to be.
    const units = Math.min(countUnits(frame, scan), 8 * source.bytes.length);
    const readUnit = frame.marker === PROGRESSIVE ? progressive(scan, tables, known, units) : sequential(scan, tables);
    parts.push(...tables.takeSegments());
    if (interval.stated !== interval.written) {
      parts.push(encodeSegment(MARKER.interval, Buffer.of(interval.stated >> 8, interval.stated & 0xff)));
      interval.written = interval.stated;
    }
    const coded = codedUnits(source, following, units, interval.stated || units, readUnit);
    scans.push(Buffer.concat([...parts, encodeSegment(MARKER.scan, scan.header), ...coded]));

    for (const { component } of scan.parts) unscanned.delete(component);
    if (frame.marker !== PROGRESSIVE && unscanned.size === 0) break;
  }
  if (scans.length === 0) throw source.damaged('it holds no picture');
  return scans;
}

/** Undefined for a header that does not fit the frame. */
function readScan(frame: Frame, header: Buffer): Scan | undefined {
  const count = header[0] ?? 0;
  if (count === 0 || header.length !== 4 + 2 * count) return undefined;
  const parts: Scan['parts'] = [];
  for (let at = 1; parts.length < count; at += 2) {
    // Some cameras give every component the same number.
    const component = frame.components.find(
      (other) => other.id === header[at] && !parts.some((part) => part.component === other),
    );
    if (!component) return undefined;
    parts.push({ component, dc: header.readUInt8(at + 1) >> 4, ac: header.readUInt8(at + 1) & 0x0f });
  }
  const [first = 0, last = 0, precision = 0] = header.subarray(-3);
  const isBand = first === 0 ? last === 0 : count === 1 && first <= last && last < 64;
  if (frame.marker === PROGRESSIVE && !isBand) return undefined;
  return { header, parts, first, last, refines: precision >> 4 !== 0 };
}

function countUnits({ width, height, components }: Frame, { parts }: Scan): number {
  const alone = parts.length === 1 ? parts[0]?.component : undefined;
  const along = (pixels: number, side: 'across' | 'down'): number =>
    Math.ceil((pixels * (alone?.[side] ?? 1)) / (8 * Math.max(...components.map((component) => component[side]))));
  return along(width, 'across') * along(height, 'down');
}

/** The part of the scan to which each block of a unit belongs. */
function blocksOfUnit({ parts }: Scan): Scan['parts'] {
  if (parts.length === 1) return parts;
  return parts.flatMap((part) => Array.from({ length: part.component.across * part.component.down }, () => part));
}

function sequential(scan: Scan, tables: JpegTables): UnitReader {
  const blocks = blocksOfUnit(scan).map(({ dc, ac }) => ({
    dc: tables.useHuffman('dc', dc),
    ac: tables.useHuffman('ac', ac),
  }));
  return (bits) => {
    for (const { dc, ac } of blocks) {
      skipDc(bits, dc);
      skipSequentialAc(bits, ac);
    }
  };
}

function progressive(scan: Scan, tables: JpegTables, known: Map<Component, Int32Array>, units: number): UnitReader {
  const { first, last, refines } = scan;
  const blocks = blocksOfUnit(scan);
  const [part] = blocks;
  if (part && first > 0) {
    const code = tables.useHuffman('ac', part.ac);
    const band = { first, last, code, known: known.get(part.component) ?? new Int32Array(2 * units) };
    known.set(part.component, band.known);
    return refines ? (bits, unit) => skipRefiningAc(bits, band, unit) : (bits, unit) => skipFirstAc(bits, band, unit);
  }
  if (refines) return (bits) => bits.skip(blocks.length);
  const codes = blocks.map(({ dc }) => tables.useHuffman('dc', dc));
  return (bits) => {
    for (const code of codes) skipDc(bits, code);
  };
}

/** The bytes that code a scan's units. A restart marker, numbered 0 to 7 in turn, follows each `interval` of them. */
function codedUnits(source: ContainerBytes, data: Buffer, units: number, interval: number, read: UnitReader): Buffer[] {
  const kept: Buffer[] = [];
  for (let index = 0, start = 0; index * interval < units && start <= data.length;) {
    const end = nextRestart(data, start);
    const marker = start === 0 ? undefined : data.readUInt8(start - 1);
    // As in libjpeg, a number a little ahead means that intervals were lost, and one a little behind is a stray.
    const ahead = marker === undefined ? 0 : (marker - (index - 1)) & 7;
    if (ahead <= 2) index += ahead;
    if (ahead < 6 && index * interval < units) {
      const bits = new CodedBits(withoutPadding(data.subarray(start, end)));
      const stop = Math.min(units, (index + 1) * interval);
      for (let unit = index * interval; unit < stop && !bits.isOverrun; unit++) read(bits, unit);
      if (marker !== undefined) kept.push(data.subarray(start - 2, start));
      kept.push(bits.usedBytes());
      index++;
    }
    source.countPart();
    start = end + 2;
  }
  return kept;
}

function nextRestart(data: Buffer, from: number): number {
  for (let at = from; at + 1 < data.length; at++) {
    if (data[at] === 0xff && isRestart(data[at + 1] ?? 0)) return at;
  }
  return data.length;
}

/** Any number of 0xff may stand before a marker. */
function withoutPadding(data: Buffer): Buffer {
  return data.subarray(0, data.findLastIndex((byte) => byte !== 0xff) + 1);
}
