import { hasText, type ContainerBytes } from './container';
import { cleanNalFrame } from './nal-units';

export type FrameCleaner = (frame: Buffer) => void;

const JPEG_MARKER = { firstApplication: 0xe0, lastApplication: 0xef, scan: 0xda, comment: 0xfe } as const;
/** The segments that give a frame's fields and colours, by how they begin, and the bytes that this takes. */
const NEEDED_SEGMENTS = Object.entries({ JFIF: 12, AVI1: 14, Adobe: 12, '\0\0\0\0mjpg': 40, 'CS=ITU601': 9 });

/** What blanks the metadata inside a frame of this coding, in place. Undefined if none is known to be there. */
export function frameCleaner(source: ContainerBytes, coding: string, config?: Buffer): FrameCleaner | undefined {
  if (coding === 'H.264' || coding === 'HEVC')
    return (frame) => cleanNalFrame(source, frame, coding === 'HEVC', config);
  return coding === 'Motion JPEG' ? cleanJpegFrame : undefined;
}

/** Each frame of Motion JPEG is a photo, and may have a photo's EXIF and comments. */
function cleanJpegFrame(frame: Buffer): void {
  for (let at = 2; at + 4 <= frame.length && frame[at] === 0xff && frame[at + 1] !== JPEG_MARKER.scan;) {
    const marker = frame.readUInt8(at + 1);
    const start = at + 4;
    at += marker === 0xff ? 1 : 2 + frame.readUInt16BE(at + 2);
    const isApplication = marker >= JPEG_MARKER.firstApplication && marker <= JPEG_MARKER.lastApplication;
    if (!isApplication && marker !== JPEG_MARKER.comment) continue;
    const [, needed = 0] = NEEDED_SEGMENTS.find(([text]) => hasText(frame, start, text)) ?? [];
    frame.subarray(start + needed, at).fill(0);
  }
}
