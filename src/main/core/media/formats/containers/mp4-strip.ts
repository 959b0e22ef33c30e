import type { ContainerBytes } from './container';
import { childBoxes, type Box } from './mp4-box';
import { chunksOf, trackKind } from './mp4-track';

const NEEDED_AT_TOP = ['ftyp', 'moov', 'mdat', 'moof', 'sidx', 'mfra'];
const SAMPLE_TABLES = 'stsd stts ctts cslg stss stps sdtp stsc stsz stz2 stco co64 sgpd sbgp subs'.split(' ');
const NEEDED_INSIDE = new Map([
  ['moov', ['mvhd', 'trak', 'mvex']],
  ['mvex', ['mehd', 'trex']],
  ['trak', ['tkhd', 'edts', 'mdia', 'tapt']],
  ['edts', ['elst']],
  ['mdia', ['mdhd', 'hdlr', 'minf']],
  ['minf', ['vmhd', 'smhd', 'hdlr', 'dinf', 'stbl']],
  ['dinf', ['dref']],
  ['stbl', SAMPLE_TABLES],
  ['moof', ['mfhd', 'traf']],
  ['traf', ['tfhd', 'tfdt', 'trun', 'sdtp', 'sgpd', 'sbgp', 'subs']],
]);
const DATED = new Set(['mvhd', 'tkhd', 'mdhd']);
const VIDEO_DESCRIPTION = { vendor: 12, encoderName: 42 } as const;

interface Job {
  source: ContainerBytes;
  output: Buffer;
  isFragmented: boolean;
  sampleBoxes: Box[];
  erasedSampleBytes: number;
}

/** Samples are found by their offset in the file, so boxes are blanked where they lie rather than cut out. */
export function stripMp4(source: ContainerBytes, boxes: Box[]): Buffer {
  const last = boxes.findLastIndex(({ type }) => NEEDED_AT_TOP.includes(type));
  const output = Buffer.from(source.bytes.subarray(0, boxes[last]?.end));
  const isFragmented = boxes.some(({ type }) => type === 'moof');
  const sampleBoxes = boxes.filter(({ type }) => type === 'mdat');
  const job = { source, output, isFragmented, sampleBoxes, erasedSampleBytes: 0 };
  stripBoxes(job, boxes.slice(0, last + 1), NEEDED_AT_TOP, false);
  return output;
}

function stripBoxes(job: Job, boxes: Box[], needed: string[], inVideo: boolean): void {
  for (const box of boxes) {
    if (!needed.includes(box.type)) {
      blank(job, box);
      continue;
    }
    const kind = box.type === 'trak' ? trackKind(job.source, box) : undefined;
    const neededInside = NEEDED_INSIDE.get(box.type);
    if (kind === 'other') eraseTrack(job, box);
    else if (neededInside) stripBoxes(job, childBoxes(job.source, box), neededInside, inVideo || kind === 'video');
    else if (box.type === 'stsd' && inVideo) stripVideoDescriptions(job, box);
    else eraseFields(job, box);
  }
}

function eraseFields({ source, output }: Job, box: Box): void {
  const body = output.subarray(box.bodyStart, box.end);
  // Blank the times of creation and change, which are twice as wide in version 1.
  if (DATED.has(box.type)) body.subarray(4, body[0] === 1 ? 20 : 12).fill(0);
  // Blank the maker and name of the software.
  if (box.type === 'hdlr') body.subarray(12).fill(0);
  // A `dref` box holds the paths of the files that the film was cut from.
  if (box.type === 'dref') {
    for (const entry of childBoxes(source, box, 8)) output.subarray(entry.bodyStart + 4, entry.end).fill(0);
  }
}

function stripVideoDescriptions(job: Job, box: Box): void {
  for (const description of childBoxes(job.source, box, 8)) {
    const body = job.output.subarray(description.bodyStart, description.end);
    body.subarray(VIDEO_DESCRIPTION.vendor, VIDEO_DESCRIPTION.vendor + 4).fill(0);
    body.subarray(VIDEO_DESCRIPTION.encoderName, VIDEO_DESCRIPTION.encoderName + 32).fill(0);
  }
}

/** Cameras record GPS positions, faces and time codes as tracks, whose samples lie among those of the picture. */
function eraseTrack(job: Job, track: Box): void {
  if (job.isFragmented) throw job.source.unsupported('it has a data track that cannot be removed');
  for (const { start, length } of chunksOf(job.source, track)) {
    // Samples must lie in a sample box, or erasing them would wreck the file and miss the real samples.
    if (length > 0 && !job.sampleBoxes.some(({ bodyStart, end }) => start >= bodyStart && start + length <= end))
      throw job.source.damaged('a track points outside its samples');
    job.erasedSampleBytes += length;
    if (job.erasedSampleBytes > job.output.length) throw job.source.damaged('its samples overlap');
    job.output.subarray(start, start + length).fill(0);
  }
  blank(job, track);
}

function blank({ output }: Job, box: Box): void {
  output.write('free', box.start + 4);
  output.fill(0, box.bodyStart, box.end);
}
