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

const isNamed = ({ coding }: CodedTrack): boolean => !coding.startsWith('“');
const plays = ({ coding }: CodedTrack): boolean => BROWSERS_PLAY.has(coding);

/**
 * The tracks that a player uses: the sound, and one picture. Any other picture is a cover or a preview, which the poster
 * does not see and which has metadata of its own. So is a lone photo beside sound.
 */
export function playedTracks<Track extends CodedTrack>(
  tracks: Track[],
  hasOneFrame: (track: Track) => boolean,
): Track[] {
  const sounds = tracks.filter(({ kind }) => kind === 'audio');
  const isPhoto = (track: Track): boolean => (track.coding === 'Motion JPEG' || !isNamed(track)) && hasOneFrame(track);
  const pictures = tracks.filter(({ kind }) => kind === 'video');
  const films = pictures.filter((track) => !isPhoto(track));
  const picture = films.find(plays) ?? films.find(isNamed) ?? (sounds.length > 0 ? films : pictures)[0];
  // A phone may add spatial sound in a coding of its own, beside the usual track.
  const hasNamedSound = sounds.some(isNamed);
  return tracks.filter((track) => (track.kind === 'audio' ? isNamed(track) || !hasNamedSound : track === picture));
}

/** Frames of an unknown coding may be whole files, such as PNGs, with their metadata. */
export function refuseUnknownPicture(source: ContainerBytes, tracks: CodedTrack[]): void {
  const unknown = tracks.find((track) => track.kind === 'video' && !isNamed(track));
  if (unknown) throw source.unsupported(`its picture is coded as ${unknown.coding}, which browsers do not play`);
}

/** Refuses a file that no browser plays and no phone or camera makes, and names a coding that may not play. */
export function judgeCodings(
  source: ContainerBytes,
  tracks: CodedTrack[],
): Pick<MediaFacts, 'rareCodec' | 'rareSound'> {
  const videos = tracks.filter(({ kind }) => kind === 'video');
  const sounds = tracks.filter(({ kind }) => kind === 'audio');
  const main = videos.length > 0 ? videos : sounds;
  const [first] = main;
  if (!first) throw source.damaged('it holds neither picture nor sound');
  if (tracks.some(({ coding }) => coding === PROTECTED)) throw source.unsupported('it is copy-protected');
  if (!tracks.some((track) => plays(track) || DEVICES_RECORD.has(track.coding))) {
    const what = first.kind === 'video' ? 'picture' : 'sound';
    throw source.unsupported(`its ${what} is coded as ${first.coding}, which browsers do not play`);
  }
  if (!main.some(plays)) return { rareCodec: first.coding };
  return sounds[0] && !sounds.some(plays) ? { rareSound: sounds[0].coding } : {};
}
