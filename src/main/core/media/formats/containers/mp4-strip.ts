import type { ContainerBytes } from './container';
import { boxBody, childBoxes, findBox, HEADER_BYTES, writeFree, writeHeader, type Box } from './mp4-box';
import {
  cleanBrands,
  first,
  IN_FRAGMENT,
  IN_MOVIE,
  IN_SOUND_DESCRIPTION,
  IN_VIDEO_DESCRIPTION,
  type Cleaner,
  type Contents,
} from './mp4-fields';
import {
  fragmentSamples,
  listedSamples,
  readFragments,
  TFHD,
  TRUN,
  type Sample,
  type TrackFragment,
} from './mp4-samples';
import type { Description, Track } from './mp4-track';
import { frameCleaner } from './video-frames';

export interface Movie {
  brands: Box | undefined;
  index: Box;
  tracks: Track[];
  fragments: Box[];
  sampleBoxes: Box[];
}

interface Job {
  source: ContainerBytes;
  output: Buffer;
  /** Where the kept `trak` and `traf` boxes start, and the track of each. */
  trackAt: Map<number, Track>;
  trackIds: Set<number>;
}

/** Both kinds of description name a vendor, and that of video also the encoder. They all use the one data source. */
const VIDEO_FIELDS = first(78, [0, 24], [36, 40], [42, 74]);
const SOUND_FIELDS = first(64, [0, 8], [10, 16]);

/**
 * Samples are found by their offset in the file, so nothing moves. The copy starts as zeros, and only the boxes and
 * samples that playback needs are written into it.
 */
export function stripMp4(source: ContainerBytes, movie: Movie): Buffer {
  const { brands, index, tracks, fragments, sampleBoxes } = movie;
  const byId = new Map(tracks.map((track) => [track.id, track]));
  const trackAt = new Map(tracks.map((track) => [track.box.start, track]));
  const job = { source, output: Buffer.alloc(source.bytes.length), trackAt, trackIds: new Set(byId.keys()) };
  const parts = readFragments(source, index, fragments);
  function* samples(): Generator<Sample> {
    for (const track of tracks) yield* listedSamples(source, track);
    for (const part of parts) {
      const track = byId.get(part.trackId);
      if (!track) continue;
      trackAt.set(part.box.start, track);
      yield* fragmentSamples(source, track, part);
    }
  }
  const kept = [...(brands ? [brands] : []), index, ...fragments, ...sampleBoxes].toSorted((a, b) => a.start - b.start);
  const end = copySamples(job, kept, samples());

  let at = 0;
  for (const box of kept) {
    writeFree(job.output, at, box.start);
    at = box === kept.at(-1) ? end : box.end;
    if (box.type === 'mdat') writeHeader(job.output, box, at);
    else copyBox(job, box, box === brands ? cleanBrands : box === index ? IN_MOVIE : IN_FRAGMENT);
  }
  rebase(job, parts);
  return job.output.subarray(0, end);
}

/** Returns where the file ends. A last `mdat` box whose stated length is too short is taken to hold its samples. */
function copySamples({ source, output }: Job, boxes: Box[], samples: Iterable<Sample>): number {
  const last = boxes.at(-1);
  let fileEnd = last?.end ?? 0;
  let copied = 0;
  for (const { start, length, description } of samples) {
    source.countPart();
    const end = Math.min(start + length, output.length);
    if (start >= end) continue;
    const box = boxAround(boxes, start);
    if (box?.type !== 'mdat' || start < box.bodyStart || (end > box.end && box !== last)) {
      throw source.damaged('a track points outside its samples');
    }
    copied += source.bytes.copy(output, start, start, end);
    if (copied > output.length) throw source.damaged('its samples overlap');
    if (description) frameCleaner(source, description.coding, description.config)?.(output.subarray(start, end));
    fileEnd = Math.max(fileEnd, end);
  }
  return fileEnd;
}

/** The last box that starts at or before this place. */
function boxAround(boxes: Box[], place: number): Box | undefined {
  let low = 0;
  for (let high = boxes.length; high - low > 1;) {
    const middle = (low + high) >> 1;
    if ((boxes[middle]?.start ?? 0) <= place) low = middle;
    else high = middle;
  }
  return boxes[low];
}

function copyBox(job: Job, box: Box, rule: Cleaner | Contents | undefined, track?: Track): void {
  const { source, output } = job;
  if (typeof rule === 'object') {
    writeHeader(output, box, box.end);
    copyChildren(job, box, rule, 0, job.trackAt.get(box.start) ?? track);
    return;
  }
  const body = rule?.(boxBody(source, box), source);
  if (!body || body.length > box.end - box.bodyStart) {
    writeFree(output, box.start, box.end);
    return;
  }
  const end = box.bodyStart + body.copy(output, box.bodyStart);
  writeHeader(output, box, box.end - end < HEADER_BYTES ? box.end : end);
  writeFree(output, end, box.end);
}

function copyChildren(job: Job, parent: Box, contents: Contents, fieldBytes: number, track?: Track): void {
  const children = childBoxes(job.source, parent, fieldBytes);
  const list = parent.type === 'stbl' ? children.find(({ type }) => type === 'stsd') : undefined;
  for (const box of children) {
    if (box === list && track) copyDescriptions(job, box, track);
    else copyBox(job, box, isOfDataTrack(job, box) ? undefined : contents[box.type], track);
  }
  writeFree(job.output, children.at(-1)?.end ?? parent.bodyStart + fieldBytes, parent.end);
}

/** Cameras record GPS positions, faces and time codes as tracks. */
function isOfDataTrack({ source, trackAt, trackIds }: Job, box: Box): boolean {
  if (box.type === 'trex') return !trackIds.has(boxBody(source, box).readUInt32BE(4));
  return (box.type === 'trak' || box.type === 'traf') && !trackAt.has(box.start);
}

function copyDescriptions(job: Job, list: Box, { kind, descriptions }: Track): void {
  const isListed = ({ box }: Description): boolean => box.start > list.start && box.end <= list.end;
  if (!descriptions.every(isListed)) throw job.source.damaged('a track is described twice');
  writeHeader(job.output, list, list.end);
  job.source.bytes.copy(job.output, list.bodyStart, list.bodyStart, list.bodyStart + 1);
  job.output.writeUInt32BE(descriptions.length, list.bodyStart + 4);
  for (const { box, fieldBytes } of descriptions) {
    const fields = (kind === 'video' ? VIDEO_FIELDS : SOUND_FIELDS)(boxBody(job.source, box).subarray(0, fieldBytes));
    fields.writeUInt16BE(1, 6);
    writeHeader(job.output, box, box.end);
    fields.copy(job.output, box.bodyStart);
    copyChildren(job, box, kind === 'video' ? IN_VIDEO_DESCRIPTION : IN_SOUND_DESCRIPTION, fieldBytes);
  }
}

/** A part whose offsets counted from a data track's samples now counts them from the start of its fragment. */
function rebase({ source, output, trackAt }: Job, parts: TrackFragment[]): void {
  for (const [index, { box, fragment, base, followsPrevious }] of parts.entries()) {
    const previous = parts[index - 1];
    if (!followsPrevious || !trackAt.has(box.start)) continue;
    if (previous?.fragment !== fragment || trackAt.has(previous.box.start)) continue;
    const header = findBox(source, box, 'tfhd');
    if (header)
      output.writeUIntBE(output.readUIntBE(header.bodyStart + 1, 3) | TFHD.baseIsFragment, header.bodyStart + 1, 3);
    const runs = childBoxes(source, box).filter(({ type }) => type === 'trun');
    for (const run of runs) {
      const fields = output.subarray(run.bodyStart, run.end);
      if (fields.readUInt32BE() & TRUN.offset) fields.writeInt32BE(fields.readInt32BE(8) + base - fragment.start, 8);
      else if (run === runs[0]) throw source.unsupported('it has a data track that cannot be removed');
    }
  }
}
