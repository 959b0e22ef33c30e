import type { CodedTrack } from './codings';
import { hasText, type Size } from './container';
import {
  EMPTY_COMMENTS,
  FIRST_HEADER_BYTES,
  flacComments,
  flacStreamInfo,
  speakerComment,
  trimOpusHeader,
} from './xiph-headers';

/** A stream begins with headers: one that describes it, then its comments, then any others. */
export interface OggCodec extends CodedTrack {
  signature: string;
  /** Whether the stream's packet of this number, which begins with these bytes, is still a header. */
  isHeader: (index: number, start: Buffer) => boolean;
  cleanFirst: (header: Buffer) => Buffer;
  /** The headers after the first. The third, where there is one, holds the decoder's tables. */
  cleanOthers: (comments: Buffer, third: Buffer) => Buffer[];
  size?: (header: Buffer) => Size;
}

export const OGG_CODECS: OggCodec[] = [
  {
    kind: 'audio',
    coding: 'Vorbis',
    signature: '\x01vorbis',
    isHeader: (index) => index < 3,
    cleanOthers: (_comments, tables) => [EMPTY_COMMENTS.Vorbis, tables],
    cleanFirst: (header) => header.subarray(0, FIRST_HEADER_BYTES.Vorbis),
  },
  {
    kind: 'audio',
    coding: 'Opus',
    signature: 'OpusHead',
    isHeader: (index) => index < 2,
    cleanOthers: () => [EMPTY_COMMENTS.Opus],
    cleanFirst: trimOpusHeader,
  },
  {
    kind: 'audio',
    coding: 'FLAC',
    signature: '\x7fFLAC',
    isHeader: (_index, start) => start[0] !== 0xff,
    cleanOthers: (comments) => [flacComments(speakerComment(comments))],
    cleanFirst: (header) => {
      const clean = flacStreamInfo(header, 13, false);
      // The number of headers that follow.
      clean.writeUInt16BE(1, 7);
      return clean;
    },
  },
  {
    kind: 'video',
    coding: 'Theora',
    signature: '\x80theora',
    isHeader: (index) => index < 3,
    cleanOthers: (_comments, tables) => [EMPTY_COMMENTS.Theora, tables],
    cleanFirst: (header) => header.subarray(0, FIRST_HEADER_BYTES.Theora),
    size: (header) => ({ width: header.readUIntBE(14, 3), height: header.readUIntBE(17, 3) }),
  },
  {
    kind: 'video',
    coding: 'VP8',
    signature: 'OVP80',
    isHeader: (_index, start) => hasText(start, 0, 'OVP80'),
    cleanOthers: () => [EMPTY_COMMENTS.VP8],
    cleanFirst: (header) => header.subarray(0, FIRST_HEADER_BYTES.VP8),
    size: (header) => ({ width: header.readUInt16BE(8), height: header.readUInt16BE(10) }),
  },
];
