import type { ContainerBytes } from './container';

export interface Box {
  type: string;
  start: number;
  bodyStart: number;
  end: number;
}

/** The boxes that playback needs. One that overruns the file is a sign of truncation, not of appended data. */
const VITAL = new Set(['ftyp', 'moov', 'moof', 'mdat']);

export function topLevelBoxes(source: ContainerBytes): Box[] {
  const boxes: Box[] = [];
  const { length } = source.bytes;
  for (let at = 0; at + 8 <= length;) {
    const box = readBox(source, at, length);
    if (box.end > length || box.end < box.bodyStart) {
      if (VITAL.has(box.type)) throw source.truncated();
      break;
    }
    boxes.push(box);
    at = box.end;
  }
  return boxes;
}

/** `fieldBytes` is for the boxes that have fields of their own before their children. */
export function childBoxes(source: ContainerBytes, parent: Box, fieldBytes = 0): Box[] {
  const boxes: Box[] = [];
  for (let at = parent.bodyStart + fieldBytes; at + 8 <= parent.end;) {
    const box = readBox(source, at, parent.end);
    if (box.end > parent.end || box.end < box.bodyStart) throw source.damaged('a box has an impossible length');
    boxes.push(box);
    at = box.end;
  }
  return boxes;
}

export function findBox(source: ContainerBytes, parent: Box, ...path: string[]): Box | undefined {
  let box: Box | undefined = parent;
  for (const wanted of path) box &&= childBoxes(source, box).find(({ type }) => type === wanted);
  return box;
}

export function boxBody(source: ContainerBytes, box: Box): Buffer {
  return source.bytes.subarray(box.bodyStart, box.end);
}

function readBox(source: ContainerBytes, start: number, limit: number): Box {
  source.countPart();
  const size = source.bytes.readUInt32BE(start);
  const type = source.bytes.toString('latin1', start + 4, start + 8);
  if (size !== 1) return { type, start, bodyStart: start + 8, end: size === 0 ? limit : start + size };
  return { type, start, bodyStart: start + 16, end: start + Number(source.slice(start + 8, 8).readBigUInt64BE()) };
}
