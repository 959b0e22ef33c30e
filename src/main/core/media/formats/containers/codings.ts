import type { ContainerBytes, MediaFacts } from './container';

export interface CodedTrack {
  kind: 'video' | 'audio';
  /** The coding's usual name, or what the file calls one that is not known here. */
  coding: string;
}

export const PROTECTED = 'copy-protected';

const BROWSERS_PLAY = new Set(['H.264', 'VP8', 'VP9', 'AV1', 'AAC', 'MP3', 'Opus', 'Vorbis', 'FLAC', 'PCM']);
const DEVICES_RECORD = new Set([
  'HEVC',
  'H.263',
  'MPEG-4 Visual',
  'MPEG-2',
  'Motion JPEG',
  'ProRes',
  'DV',
  'APV',
  'AMR',
  'Apple Lossless',
  'Dolby Digital',
  'ADPCM',
  'GSM',
]);

/** Looks a file's own word for a coding up in a table of names and their patterns. */
export function nameCoding(names: Record<string, RegExp>, word: string): string {
  const known = Object.entries(names).find(([, pattern]) => pattern.test(word));
  return known?.[0] ?? `“${word.slice(0, 32).replace(/[^ -~]/g, '?')}”`;
}

/** Refuses a file that no browser plays and no phone or camera makes, and names a coding that may not play. */
export function judgeCodings(source: ContainerBytes, tracks: CodedTrack[]): Pick<MediaFacts, 'rareCodec'> {
  const videos = tracks.filter(({ kind }) => kind === 'video');
  const main = videos.length > 0 ? videos : tracks;
  const [first] = main;
  if (!first) throw source.damaged('it holds neither picture nor sound');
  if (tracks.some(({ coding }) => coding === PROTECTED)) throw source.unsupported('it is copy-protected');
  if (!tracks.some(({ coding }) => BROWSERS_PLAY.has(coding) || DEVICES_RECORD.has(coding))) {
    const what = first.kind === 'video' ? 'picture' : 'sound';
    throw source.unsupported(`its ${what} is coded as ${first.coding}, which browsers do not play`);
  }
  return main.some(({ coding }) => BROWSERS_PLAY.has(coding)) ? {} : { rareCodec: first.coding };
}
