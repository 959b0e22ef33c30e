import type { ContainerBytes } from './container';

export interface Box {
  type: string;
  start: number;
  bodyStart: number;
  end: number;
  /** The box states a length that goes past its parent or the file, and `end` is where that ends. */
  isCut: boolean;
}

export const HEADER_BYTES = 8;

export function topLevelBoxes(source: ContainerBytes): Box[] {
  return readBoxes(source, 0, source.bytes.length);
}

/** `fieldBytes` is for the boxes that have fields of their own before their children. */
export function childBoxes(source: ContainerBytes, parent: Box, fieldBytes = 0): Box[] {
  return readBoxes(source, parent.bodyStart + fieldBytes, parent.end);
}

export function findBox(source: ContainerBytes, parent: Box, ...path: string[]): Box | undefined {
  let box: Box | undefined = parent;
  for (const wanted of path) box &&= childBoxes(source, box).find(({ type }) => type === wanted);
  return box;
}

export function boxBody(source: ContainerBytes, box: Box): Buffer {
  return source.bytes.subarray(box.bodyStart, box.end);
}

export function findBody(source: ContainerBytes, parent: Box, ...path: string[]): Buffer | undefined {
  const box = findBox(source, parent, ...path);
  return box && boxBody(source, box);
}

/** Writes the header of a box that ends at `end`, where it was in the original. */
export function writeHeader(output: Buffer, { type, start, bodyStart }: Box, end: number): void {
  const isWide = bodyStart - start > HEADER_BYTES;
  output.writeUInt32BE(isWide ? 1 : end - start, start);
  output.write(type, start + 4, 'latin1');
  if (isWide) output.writeBigUInt64BE(BigInt(end - start), start + HEADER_BYTES);
}

/** Makes a stretch of zeros a box that readers skip, if there is room for one. */
export function writeFree(output: Buffer, start: number, end: number): void {
  if (end - start < HEADER_BYTES) return;
  output.writeUInt32BE(end - start, start);
  output.write('free', start + 4);
}

/** Stops at anything that is no box, as players do. */
function readBoxes(source: ContainerBytes, from: number, limit: number): Box[] {
  const { bytes } = source;
  const boxes: Box[] = [];
  for (let start = from; start + HEADER_BYTES <= limit;) {
    source.countPart();
    const size = bytes.readUInt32BE(start);
    const bodyStart = start + (size === 1 ? 16 : HEADER_BYTES);
    if (bodyStart > limit) break;
    const length = size === 1 ? Number(bytes.readBigUInt64BE(start + HEADER_BYTES)) : size;
    const end = length === 0 ? limit : start + length;
    if (end < bodyStart) break;
    const type = bytes.toString('latin1', start + 4, start + HEADER_BYTES);
    boxes.push({ type, start, bodyStart, end: Math.min(end, limit), isCut: end > limit });
    start = end;
  }
  return boxes;
}
