// The tags of an ICC profile that define colour. Each is measured by its own fields, never by the length that the
// profile states for it, so that nothing can ride in its slack or its reserved bytes.

/** Copies a tag from bytes that begin with it. Throws a RangeError if it is malformed. */
type Copier = (tag: Buffer) => Buffer;

const TYPE_BYTES = 8;
const PARAMETER_COUNTS = [1, 3, 4, 5, 7];
const MATRIX_BYTES = 48;
const GRID_HEADER_BYTES = 20;
const STAGED_HEADER_BYTES = 32;

const POINT = { 'XYZ ': (tag: Buffer) => copy(tag, 20) };
const CURVE = { curv: sampledCurve, para: parametricCurve };
const TABLE = { mft1: table8, mft2: table16 };

/** For each tag that is kept, the types that it may have. */
const TAGS = new Map<string, Record<string, Copier>>([
  ...named(['wtpt', 'bkpt', 'rXYZ', 'gXYZ', 'bXYZ'], POINT),
  ...named(['rTRC', 'gTRC', 'bTRC', 'kTRC'], CURVE),
  ...named(['chad'], { sf32: (tag) => copy(tag, 44) }),
  ...named(['cicp'], { cicp: (tag) => copy(tag, 12) }),
  ...named(['A2B0', 'A2B1', 'A2B2'], { ...TABLE, 'mAB ': stagedTable }),
  ...named(['B2A0', 'B2A1', 'B2A2'], { ...TABLE, 'mBA ': stagedTable }),
]);

export const COLOUR_TAGS = [...TAGS.keys()];

/** Undefined for a tag that is malformed, or that does not define colour. */
export function cleanTag(name: string, tag: Buffer): Buffer | undefined {
  try {
    return copyAs(TAGS.get(name) ?? {}, tag);
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}

/** Lays parts end to end from `start`, each on a multiple of four. Equal parts share one copy. */
export function layOut(parts: Buffer[], start: number): { offsets: number[]; bytes: Buffer } {
  const placed: { part: Buffer; offset: number }[] = [];
  let end = start;
  const offsets = parts.map((part) => {
    const twin = placed.find((other) => other.part.equals(part));
    if (twin) return twin.offset;
    const offset = end;
    placed.push({ part, offset });
    end += aligned(part.length);
    return offset;
  });
  return { offsets, bytes: Buffer.concat(placed.map(({ part }) => padded(part))) };
}

function named(names: string[], types: Record<string, Copier>): [string, Record<string, Copier>][] {
  return names.map((name) => [name, types]);
}

function copyAs(types: Record<string, Copier>, tag: Buffer): Buffer {
  const copier = types[tag.toString('latin1', 0, 4)];
  if (!copier) throw new RangeError('The tag is of the wrong type.');
  return copier(tag).fill(0, 4, TYPE_BYTES);
}

function copy(bytes: Buffer, length: number): Buffer {
  if (!(length <= bytes.length)) throw new RangeError('The tag is too short.');
  return Buffer.from(bytes.subarray(0, length));
}

function aligned(length: number): number {
  return Math.ceil(length / 4) * 4;
}

function padded(part: Buffer): Buffer {
  return Buffer.concat([part], aligned(part.length));
}

function sampledCurve(tag: Buffer): Buffer {
  return copy(tag, 12 + 2 * tag.readUInt32BE(8));
}

function parametricCurve(tag: Buffer): Buffer {
  return copy(tag, 12 + 4 * (PARAMETER_COUNTS[tag.readUInt16BE(8)] ?? Infinity)).fill(0, 10, 12);
}

function table8(tag: Buffer): Buffer {
  return copy(tag, 48 + tableValues(tag, 256, 256)).fill(0, 11, 12);
}

function table16(tag: Buffer): Buffer {
  return copy(tag, 52 + 2 * tableValues(tag, tag.readUInt16BE(48), tag.readUInt16BE(50))).fill(0, 11, 12);
}

/** A table has a curve for each input, a grid, and a curve for each output. */
function tableValues(tag: Buffer, inputEntries: number, outputEntries: number): number {
  const { inputs, outputs } = channels(tag);
  return inputs * inputEntries + tag.readUInt8(10) ** inputs * outputs + outputs * outputEntries;
}

function channels(tag: Buffer): { inputs: number; outputs: number } {
  const counts = { inputs: tag.readUInt8(8), outputs: tag.readUInt8(9) };
  if (Object.values(counts).some((count) => count < 1 || count > 4)) throw new RangeError('No picture fits the table.');
  return counts;
}

/** Version 4's table points to up to five stages, which may have anything between them. */
function stagedTable(tag: Buffer): Buffer {
  const { inputs, outputs } = channels(tag);
  const [deviceSide, neutralSide] = tag.toString('latin1', 0, 4) === 'mAB ' ? [inputs, outputs] : [outputs, inputs];
  const copiers: Copier[] = [
    (stage) => curves(stage, neutralSide),
    (stage) => copy(stage, MATRIX_BYTES),
    (stage) => curves(stage, neutralSide),
    (stage) => grid(stage, inputs, outputs),
    (stage) => curves(stage, deviceSide),
  ];
  const stages = copiers.flatMap((copier, index) => {
    const field = 12 + 4 * index;
    const offset = tag.readUInt32BE(field);
    return offset === 0 ? [] : [{ field, bytes: copier(tag.subarray(offset)) }];
  });
  const header = copy(tag, STAGED_HEADER_BYTES).fill(0, 10);
  const { offsets, bytes } = layOut(
    stages.map((stage) => stage.bytes),
    STAGED_HEADER_BYTES,
  );
  stages.forEach(({ field }, index) => header.writeUInt32BE(offsets[index] ?? 0, field));
  return Buffer.concat([header, bytes]);
}

function curves(stage: Buffer, count: number): Buffer {
  const found: Buffer[] = [];
  for (let at = 0; found.length < count;) {
    const curve = padded(copyAs(CURVE, stage.subarray(at)));
    found.push(curve);
    at += curve.length;
  }
  return Buffer.concat(found);
}

function grid(stage: Buffer, inputs: number, outputs: number): Buffer {
  const valueBytes = stage.readUInt8(16);
  if (valueBytes !== 1 && valueBytes !== 2) throw new RangeError('The grid has an unknown precision.');
  const points = stage.subarray(0, inputs).reduce((product, side) => product * side, 1);
  return copy(stage, GRID_HEADER_BYTES + points * outputs * valueBytes)
    .fill(0, inputs, 16)
    .fill(0, 17, GRID_HEADER_BYTES);
}
