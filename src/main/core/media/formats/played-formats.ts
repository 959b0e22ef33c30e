import { hasText, type Format } from './containers/container';
import { readFlac } from './containers/flac';
import { skipId3 } from './containers/id3';
import { readMp3, startsWithMp3Frame } from './containers/mp3';
import { isMp4, readMp4 } from './containers/mp4';
import { readOgg } from './containers/ogg';
import { readWav } from './containers/wav';
import { readWebm } from './containers/webm';

/** The formats of video and sound. */
export const PLAYED_FORMATS: Format[] = [
  { name: 'WAV', matches: (bytes) => hasText(bytes, 0, 'RIFF') && hasText(bytes, 8, 'WAVE'), read: readWav },
  { name: 'WebM', matches: (bytes) => hasText(bytes, 0, '\x1a\x45\xdf\xa3'), read: readWebm },
  { name: 'Ogg', matches: (bytes) => hasText(bytes, 0, 'OggS'), read: readOgg },
  { name: 'MP4', matches: isMp4, read: readMp4 },
  { name: 'FLAC', matches: (bytes) => hasText(bytes, skipId3(bytes, 0), 'fLaC'), read: readFlac },
  { name: 'MP3', matches: (bytes) => hasText(bytes, 0, 'ID3') || startsWithMp3Frame(bytes), read: readMp3 },
];
