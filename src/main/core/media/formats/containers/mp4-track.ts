import { nameCoding, playedTracks, PROTECTED, type CodedTrack } from './codings';
import type { Size, ContainerBytes } from './container';
import { boxBody, childBoxes, findBody, findBox, type Box } from './mp4-box';
import { esdsCoding } from './mp4-esds';

/** One of the ways in which a track's samples are coded. The standard calls it a sample entry. */
export interface Description {
  box: Box;
  coding: string;
  /** The length of the fields that come before its child boxes. */
  fieldBytes: number;
  /** Its `avcC` or `hvcC` record. */
  config: Buffer | undefined;
}

export interface Track extends CodedTrack {
  box: Box;
  id: number;
  descriptions: Description[];
}

/** By a description's type, followed by the number in its `esds` box if it has one. */
const CODINGS = {
  'H.264': /^(avc[1-4]|dva[1v]|ai[15v].|mp4v 21)/,
  HEVC: /^(hvc1|hev1|dvh[1e])/,
  VP8: /^vp08/,
  VP9: /^vp09/,
  AV1: /^(av01|dav1)/,
  'H.263': /^[shH]263/,
  'MPEG-2': /^(mp4v 6[0-5]|m2v1|xd..|hdv.)/,
  'Motion JPEG': /^(jpeg|mjpa|mp4v 6c)/,
  'MPEG-4 Visual': /^mp4v( 20)?$/,
  ProRes: /^ap(c[hnso]|4[hx]|r[nh])/,
  DV: /^dv(c.|pp|5[np]|h[2356pq])/,
  APV: /^apv1/,
  Cinepak: /^cvid/,
  Sorenson: /^SVQ[13]/,
  AAC: /^mp4a( 40| 6[678])?$/,
  MP3: /^(\.mp3|ms\0U|mp4a 6[9b])/,
  Vorbis: /^mp4a dd/,
  Opus: /^Opus/,
  FLAC: /^fLaC/,
  PCM: /^(raw |twos|sowt|in24|in32|fl32|[lif]pcm|[ua]law|NONE)/,
  AMR: /^sa(mr|wb)/,
  'Apple Lossless': /^alac/,
  'Dolby Digital': /^[ae]c-3/,
  ADPCM: /^(ima4|ms\0.)/,
  [PROTECTED]: /^(enc[av]|drm[si]|aavd)/,
};
const VIDEO_FIELD_BYTES = 78;
/** By the version of a QuickTime sound description. */
const SOUND_FIELD_BYTES = [28, 44, 64];

/** The tracks that are played. One that only illustrates the chapters of another is not. */
export function readTracks(source: ContainerBytes, movie: Box, isQuickTime: boolean): Track[] {
  const boxes = childBoxes(source, movie).filter(({ type }) => type === 'trak');
  const chapters = new Set<number>();
  for (const box of boxes) {
    const ids = findBody(source, box, 'tref', 'chap');
    for (let at = 0; ids && at + 4 <= ids.length; at += 4) chapters.add(ids.readUInt32BE(at));
  }
  const tracks = boxes
    .flatMap((box) => readTrack(source, box, isQuickTime) ?? [])
    .filter(({ id, kind }) => kind === 'audio' || !chapters.has(id));
  const sizesOf = ({ box }: Track): Buffer | undefined => findBody(source, box, 'mdia', 'minf', 'stbl', 'stsz');
  return playedTracks(tracks, (track) => sizesOf(track)?.readUInt32BE(8) === 1);
}

function readTrack(source: ContainerBytes, box: Box, isQuickTime: boolean): Track | undefined {
  const handler = findBody(source, box, 'mdia', 'hdlr')?.toString('latin1', 8, 12);
  if (handler !== 'vide' && handler !== 'soun') return undefined;
  const kind = handler === 'vide' ? 'video' : 'audio';
  const header = findBody(source, box, 'tkhd');
  const list = findBox(source, box, 'mdia', 'minf', 'stbl', 'stsd');
  if (!header || !list) return undefined;
  const hasLongSound = isQuickTime || source.bytes[list.bodyStart] === 0;
  const descriptions = childBoxes(source, list, 8)
    .slice(0, boxBody(source, list).readUInt32BE(4))
    .map((entry) => readDescription(source, entry, kind, hasLongSound));
  const [first] = descriptions;
  return first && { box, kind, id: header.readUInt32BE(header[0] === 1 ? 20 : 12), coding: first.coding, descriptions };
}

function readDescription(source: ContainerBytes, box: Box, kind: Track['kind'], hasLongSound: boolean): Description {
  const soundVersion = hasLongSound ? boxBody(source, box).readUInt16BE(8) : 0;
  const fieldBytes = kind === 'video' ? VIDEO_FIELD_BYTES : (SOUND_FIELD_BYTES[soundVersion] ?? 28);
  const fieldless = { ...box, bodyStart: box.bodyStart + fieldBytes };
  const esds = findBody(source, fieldless, 'esds') ?? findBody(source, fieldless, 'wave', 'esds');
  const word = [box.type, esds && esdsCoding(esds)].filter(Boolean).join(' ');
  const coding = kind === 'video' && word === 'raw ' ? 'raw pixels' : nameCoding(CODINGS, word);
  return { box, coding, fieldBytes, config: findBody(source, fieldless, coding === 'HEVC' ? 'hvcC' : 'avcC') };
}

export function trackSize(source: ContainerBytes, track: Track): Size | undefined {
  const header = findBody(source, track.box, 'tkhd');
  if (!header) return undefined;
  // The header ends with a 3 × 3 matrix and the size, in 16.16 fixed point.
  const tail = header.subarray(header[0] === 1 ? 52 : 40);
  const width = tail.readUInt16BE(36);
  const height = tail.readUInt16BE(40);
  if (width === 0 || height === 0) return undefined;
  const onItsSide = tail.readInt32BE(0) === 0 && tail.readInt32BE(4) !== 0;
  return onItsSide ? { width: height, height: width } : { width, height };
}
