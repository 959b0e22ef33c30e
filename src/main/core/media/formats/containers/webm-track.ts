import { nameCoding, PROTECTED, type CodedTrack } from './codings';
import type { ContainerBytes } from './container';
import { cleanAvcConfig, cleanHevcConfig } from './nal-units';
import { frameCleaner, type FrameCleaner } from './video-frames';
import { childElements, findChild, readBody, readNumber, trimText, type WebmElement } from './webm-element';
import { ID } from './webm-ids';
import { EMPTY_COMMENTS, FIRST_HEADER_BYTES, cleanFlacBlocks, trimOpusHeader } from './xiph-headers';

export interface Track extends CodedTrack {
  element: WebmElement;
  number: number;
  hasAlpha: boolean;
  cleanFrame: FrameCleaner | undefined;
}

const CODINGS = {
  'H.264': /^V_MPEG4\/ISO\/AVC/,
  HEVC: /^V_MPEGH\/ISO\/HEVC/,
  VP8: /^V_VP8/,
  VP9: /^V_VP9/,
  AV1: /^V_AV1/,
  Theora: /^V_THEORA/,
  'MPEG-4 Visual': /^V_MPEG4\/ISO\//,
  'MPEG-2': /^V_MPEG2/,
  'Motion JPEG': /^V_MJPEG/,
  ProRes: /^V_PRORES/,
  AAC: /^A_AAC/,
  MP3: /^A_MPEG\/L3/,
  Opus: /^A_OPUS/,
  Vorbis: /^A_VORBIS/,
  FLAC: /^A_FLAC/,
  PCM: /^A_PCM/,
  'Apple Lossless': /^A_ALAC/,
  'Dolby Digital': /^A_E?AC3/,
};
const TRACK_TYPE = { video: 1, audio: 2 } as const;
/** The compression that leaves out the bytes with which every frame begins. */
const COMMON_START = 3;

/** The tracks of picture and sound. */
export function readTracks(source: ContainerBytes, list: WebmElement): Track[] {
  return childElements(source, list).flatMap((element) => {
    const type = element.id === ID.track ? readNumber(source, element, ID.trackType) : undefined;
    if (type !== TRACK_TYPE.video && type !== TRACK_TYPE.audio) return [];
    const word = trimText(readBody(source, element, ID.codecId) ?? Buffer.alloc(0)).toString('latin1');
    const isEncrypted = findChild(source, element, ID.encodings, ID.encoding, ID.encryption);
    const coding = isEncrypted ? PROTECTED : nameCoding(CODINGS, word);
    return {
      element,
      kind: type === TRACK_TYPE.video ? 'video' : 'audio',
      coding,
      number: readNumber(source, element, ID.trackNumber) ?? 0,
      hasAlpha: readNumber(source, element, ID.video, ID.alphaMode) === 1,
      cleanFrame: storedFrameCleaner(source, element, coding),
    };
  });
}

function storedFrameCleaner(source: ContainerBytes, track: WebmElement, coding: string): FrameCleaner | undefined {
  const clean = frameCleaner(source, coding, readBody(source, track, ID.codecPrivate));
  const compression = findChild(source, track, ID.encodings, ID.encoding, ID.compression);
  if (!clean || !compression) return clean;
  const start = readBody(source, compression, ID.compressionSettings) ?? Buffer.alloc(0);
  const isReadable = readNumber(source, compression, ID.compressionMethod) === COMMON_START && start.length <= 16;
  return (stored) => {
    if (!isReadable) throw source.unsupported('its frames are packed in a way that hides their metadata');
    const frame = Buffer.concat([start, stored]);
    clean(frame);
    frame.copy(stored, 0, start.length);
  };
}

/** A track's `CodecPrivate`, without the comments that some codings keep there. */
export function cleanSetup(source: ContainerBytes, coding: string, setup: Buffer): Buffer {
  if (coding === 'H.264') return cleanAvcConfig(setup, source);
  if (coding === 'HEVC') return cleanHevcConfig(setup, source);
  if (coding === 'Opus') return trimOpusHeader(setup);
  if (coding === 'FLAC') return cleanFlacBlocks(setup, 'fLaC'.length);
  if (coding === 'Vorbis' || coding === 'Theora') return cleanLacedHeaders(source, coding, setup);
  return ['VP8', 'MP3', 'PCM'].includes(coding) ? Buffer.alloc(0) : setup;
}

/** Three headers follow their count less one, and the lengths of the first two. The second holds the comments. */
function cleanLacedHeaders(source: ContainerBytes, coding: 'Vorbis' | 'Theora', setup: Buffer): Buffer {
  if (setup[0] !== 2) throw source.damaged(`its ${coding} headers cannot be read`);
  let at = 1;
  const readLength = (): number => {
    const start = at;
    while (setup[at] === 0xff) at++;
    return (at - start) * 0xff + setup.readUInt8(at++);
  };
  const [firstBytes, commentBytes] = [readLength(), readLength()];
  const first = setup.subarray(at, at + Math.min(firstBytes, FIRST_HEADER_BYTES[coding]));
  const comments = EMPTY_COMMENTS[coding];
  const last = setup.subarray(at + firstBytes + commentBytes);
  return Buffer.concat([Buffer.of(2, first.length, comments.length), first, comments, last]);
}
