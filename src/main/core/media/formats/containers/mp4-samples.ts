import type { ContainerBytes } from './container';
import { boxBody, childBoxes, findBody, findBox, type Box } from './mp4-box';
import type { Description, Track } from './mp4-track';

/** Where one frame of video, or a stretch of sound, lies in the file. It may lie past the end. */
export interface Sample {
  start: number;
  length: number;
  description: Description | undefined;
}

/** One track's part of a fragment. */
export interface TrackFragment {
  box: Box;
  fragment: Box;
  trackId: number;
  /** Its offsets count from the end of the samples of the part before it. */
  followsPrevious: boolean;
  /** What its offsets count from. */
  base: number;
  descriptionNumber: number;
  runs: Run[];
}

interface Run {
  start: number;
  count: number;
  sizes: Sizes;
}

/** The size of every sample, or a way to look one up. */
type Sizes = number | ((index: number) => number);

export const TFHD = {
  base: 1,
  description: 2,
  duration: 8,
  size: 0x10,
  flags: 0x20,
  baseIsFragment: 0x2_0000,
} as const;
export const TRUN = { offset: 1, firstFlags: 4, duration: 0x100, size: 0x200, flags: 0x400, delay: 0x800 } as const;
const PLAIN_SOUND_BYTES: Record<string, number> = {
  ulaw: 1,
  alaw: 1,
  in24: 3,
  in32: 4,
  fl32: 4,
  fl64: 8,
  ima4: 34 / 64,
};

/** The length of those optional fields of four bytes that `flags` says are there. */
export function optionalBytes(flags: number, ...fields: number[]): number {
  return fields.filter((field) => flags & field).length * 4;
}

/** The samples that the movie's own tables list. */
export function* listedSamples(source: ContainerBytes, track: Track): Generator<Sample> {
  const tables = findBox(source, track.box, 'mdia', 'minf', 'stbl');
  const table = (type: string): Buffer | undefined => tables && findBody(source, tables, type);
  const [plainSizes, runs, wideOffsets] = [table('stsz'), table('stsc'), table('co64')];
  const sizeTable = plainSizes ?? table('stz2');
  const offsets = wideOffsets ?? table('stco');
  if (!sizeTable || !runs || !offsets) return;
  const uniformSize = plainSizes?.readUInt32BE(4) ?? 0;
  const bits = plainSizes ? 32 : sizeTable.readUInt8(7);
  if (![4, 8, 16, 32].includes(bits)) throw source.damaged('its samples have impossible sizes');
  const sizeOf = (index: number): number =>
    bits === 4
      ? (sizeTable.readUInt8(12 + (index >> 1)) >> (index % 2 ? 0 : 4)) & 0xf
      : sizeTable.readUIntBE(12 + (index * bits) / 8, bits / 8);
  const listed = Math.min(sizeTable.readUInt32BE(8), Math.floor(((sizeTable.length - 12) * 8) / bits));
  const chunks = Math.min(offsets.readUInt32BE(4), Math.floor((offsets.length - 8) / (wideOffsets ? 8 : 4)));

  for (let chunk = 0, run = 0, sample = 0; chunk < chunks; chunk++) {
    // A run is the number, from 1, of its first chunk, how many samples each of its chunks has, and their description.
    while (run + 1 < runs.readUInt32BE(4) && runs.readUInt32BE(8 + (run + 1) * 12) <= chunk + 1) run++;
    const stated = runs.readUInt32BE(12 + run * 12);
    const count = uniformSize ? stated : Math.min(stated, listed - sample);
    const description = track.descriptions[runs.readUInt32BE(16 + run * 12) - 1] ?? track.descriptions[0];
    const start = wideOffsets ? Number(offsets.readBigUInt64BE(8 + chunk * 8)) : offsets.readUInt32BE(8 + chunk * 4);
    const first = sample;
    const isCounted = uniformSize === 1 && track.kind === 'audio' && description;
    const sizes = isCounted
      ? bytesPerInstant(source, description)
      : uniformSize || ((at: number) => sizeOf(first + at));
    yield* samplesOfRun(source, track, { start, count, sizes }, description);
    sample += count;
  }
}

/** QuickTime lists plain sound as samples of size 1, and leaves their true size to the description. */
function bytesPerInstant(source: ContainerBytes, { box, fieldBytes }: Description): number {
  const fields = boxBody(source, box).subarray(0, fieldBytes);
  if (fields.length > 28) {
    const [bytes, instants] = fields.length > 44 ? [56, 60] : [36, 28];
    if (fields.readUInt32BE(bytes) > 0) return fields.readUInt32BE(bytes) / (fields.readUInt32BE(instants) || 1);
  }
  return fields.readUInt16BE(16) * (PLAIN_SOUND_BYTES[box.type] ?? fields.readUInt16BE(18) / 8);
}

export function* fragmentSamples(source: ContainerBytes, track: Track, part: TrackFragment): Generator<Sample> {
  const description = track.descriptions[part.descriptionNumber - 1] ?? track.descriptions[0];
  for (const run of part.runs) yield* samplesOfRun(source, track, run, description);
}

function* samplesOfRun(source: ContainerBytes, track: Track, run: Run, description?: Description): Generator<Sample> {
  const { count, sizes } = run;
  if (track.kind === 'audio' || sizes === 0) {
    yield { start: run.start, length: runBytes(run), description };
    return;
  }
  for (let index = 0, { start } = run; index < count && start < source.bytes.length; index++) {
    const length = typeof sizes === 'number' ? sizes : sizes(index);
    yield { start, length, description };
    start += length;
  }
}

function runBytes({ count, sizes }: Run): number {
  if (typeof sizes === 'number') return Math.ceil(count * sizes);
  let bytes = 0;
  for (let index = 0; index < count; index++) bytes += sizes(index);
  return bytes;
}

/** The parts of all fragments. Those of data tracks are read too, since the next part may count from their end. */
export function readFragments(source: ContainerBytes, movie: Box, fragments: Box[]): TrackFragment[] {
  const extension = findBox(source, movie, 'mvex');
  const defaults = new Map(
    (extension ? childBoxes(source, extension) : [])
      .filter(({ type }) => type === 'trex')
      .map((box) => [boxBody(source, box).readUInt32BE(4), boxBody(source, box)]),
  );
  return fragments.flatMap((fragment) => {
    let end = fragment.start;
    return childBoxes(source, fragment).flatMap((box) => {
      const header = box.type === 'traf' && findBody(source, box, 'tfhd');
      if (!header) return [];
      const flags = header.readUInt32BE();
      const trackId = header.readUInt32BE(4);
      const fields = header.subarray(flags & TFHD.base ? 16 : 8);
      const usual = defaults.get(trackId);
      const descriptionNumber = flags & TFHD.description ? fields.readUInt32BE() : (usual?.readUInt32BE(8) ?? 1);
      const sizeAt = optionalBytes(flags, TFHD.description, TFHD.duration);
      const size = flags & TFHD.size ? fields.readUInt32BE(sizeAt) : (usual?.readUInt32BE(16) ?? 0);
      const followsPrevious = !(flags & (TFHD.base | TFHD.baseIsFragment));
      const base = flags & TFHD.base ? Number(header.readBigUInt64BE(8)) : followsPrevious ? end : fragment.start;
      end = base;
      const runs = childBoxes(source, box)
        .filter(({ type }) => type === 'trun')
        .map((table) => {
          const run = readRun(boxBody(source, table), base, end, size);
          end = run.start + runBytes(run);
          return run;
        });
      return { box, fragment, trackId, followsPrevious, base, descriptionNumber, runs };
    });
  });
}

/** Where the rows of a `trun` box begin, and how long each is. */
export function runLayout(table: Buffer): { first: number; rowBytes: number } {
  const flags = table.readUInt32BE();
  return {
    first: 8 + optionalBytes(flags, TRUN.offset, TRUN.firstFlags),
    rowBytes: optionalBytes(flags, TRUN.duration, TRUN.size, TRUN.flags, TRUN.delay),
  };
}

function readRun(table: Buffer, base: number, previousEnd: number, usualSize: number): Run {
  const flags = table.readUInt32BE();
  const { first, rowBytes } = runLayout(table);
  const sizeAt = first + optionalBytes(flags, TRUN.duration);
  return {
    start: flags & TRUN.offset ? base + table.readInt32BE(8) : previousEnd,
    count: table.readUInt32BE(4),
    sizes: flags & TRUN.size ? (index) => table.readUInt32BE(sizeAt + index * rowBytes) : usualSize,
  };
}
