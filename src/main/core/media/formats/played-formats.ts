import { isAdts, readAdts } from './containers/adts';
import { hasText, type Format } from './containers/container';
import { readFlac } from './containers/flac';
import { skipId3 } from './containers/id3';
import { isMp3, readMp3 } from './containers/mp3';
import { isMp4, readMp4 } from './containers/mp4';
import { readOgg } from './containers/ogg';
import { isWav, readWav } from './containers/wav';
import { readWebm } from './containers/webm';

/** The formats of video and sound. The last two have no signature of their own, and so must stay last. */
export const PLAYED_FORMATS: Format[] = [
  { name: 'WAV', matches: isWav, read: readWav },
  { name: 'WebM or MKV', matches: (bytes) => hasText(bytes, 0, '\x1a\x45\xdf\xa3'), read: readWebm },
  { name: 'Ogg', matches: (bytes) => hasText(bytes, skipId3(bytes, 0), 'OggS'), read: readOgg },
  { name: 'MP4', matches: isMp4, read: readMp4 },
  { name: 'FLAC', matches: (bytes) => hasText(bytes, skipId3(bytes, 0), 'fLaC'), read: readFlac },
  { name: 'AAC', matches: isAdts, read: readAdts },
  { name: 'MP3', matches: isMp3, read: readMp3 },
];
