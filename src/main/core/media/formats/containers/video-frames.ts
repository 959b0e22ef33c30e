import { ContainerBytes, hasText } from './container';
import { MARKER, readSegments } from './jpeg-segments';
import { cleanNalFrame } from './nal-units';

export type FrameCleaner = (frame: Buffer) => void;

const JPEG_MARKER = { baseline: 0xc0, firstApplication: 0xe0, lastApplication: 0xef, comment: 0xfe } as const;
/** The segments that give a frame's fields and colours, by how they begin, and the bytes that this takes. */
const NEEDED_SEGMENTS = Object.entries({ JFIF: 12, AVI1: 14, Adobe: 12, '\0\0\0\0mjpg': 40, 'CS=ITU601': 9 });

/** What blanks the metadata inside a frame of this coding, in place. Undefined if none is known to be there. */
export function frameCleaner(source: ContainerBytes, coding: string, config?: Buffer): FrameCleaner | undefined {
  if (coding === 'H.264' || coding === 'HEVC')
    return (frame) => cleanNalFrame(source, frame, coding === 'HEVC', config);
  return coding === 'Motion JPEG' ? cleanJpegFrame : undefined;
}

/** Each frame of Motion JPEG is a photo, and may have a photo's EXIF and comments, and a film after its end. */
function cleanJpegFrame(frame: Buffer): void {
  const first = cleanJpegPicture(frame);
  const rest = frame.subarray(first.length);
  // An interlaced frame is two pictures of one shape.
  const start = rest.indexOf(Buffer.of(0xff, MARKER.start));
  const second = start < 0 ? undefined : cleanJpegPicture(rest.subarray(start));
  if (first.shape && second?.shape?.equals(first.shape)) rest.fill(0, 0, start).fill(0, start + second.length);
  else rest.fill(0);
}

/** Blanks the metadata of the picture with which the bytes begin, and gives its length and its frame header. */
function cleanJpegPicture(bytes: Buffer): { length: number; shape: Buffer | undefined } {
  const { segments, endsEarly } = readSegments(new ContainerBytes(bytes, 'Motion JPEG'));
  for (const { marker, body } of segments) {
    const isApplication = marker >= JPEG_MARKER.firstApplication && marker <= JPEG_MARKER.lastApplication;
    if (!isApplication && marker !== JPEG_MARKER.comment) continue;
    const [, needed = 0] = NEEDED_SEGMENTS.find(([text]) => hasText(body, 0, text)) ?? [];
    body.subarray(needed).fill(0);
  }
  const last = segments.at(-1)?.following;
  return {
    length: last ? last.byteOffset + last.length - bytes.byteOffset + (endsEarly ? 0 : 2) : 0,
    shape: segments.find(({ marker }) => marker === JPEG_MARKER.baseline)?.body,
  };
}
