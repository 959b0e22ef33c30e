import { hasText, type ContainerBytes } from './container';
import { endBeforeTags, skipId3 } from './id3';

// MP3 and ADTS have no container, only frames with tags around them; so the frames are kept and all else is dropped.

/** The length of the frame at this place, or 0 if there is none. */
export type FrameLength = (bytes: Buffer, at: number) => number;

/** How many frames in a row prove sound. Random bytes can look like a single frame header. */
const CONVINCING_FRAMES = 3;
/** A recording of a stream begins inside a frame. With no signature to go by, it takes more frames to prove. */
const LATE_START = { withinBytes: 2048, frames: 10 } as const;
/** Archives and documents that can have sound near their start, by their signature and its place. */
const WRAPPERS = Object.entries({ PK: 0, 'Rar!': 0, '7z': 0, RIFF: 0, FORM: 0, caff: 0, '%PDF': 0, ustar: 257 });

/** Whether frames begin at once or soon after any tags and padding. */
export function startsWithFrames(bytes: Buffer, frameLength: FrameLength): boolean {
  if (WRAPPERS.some(([signature, at]) => hasText(bytes, at, signature))) return false;
  let start = skipId3(bytes, 0);
  while (bytes[start] === 0) start++;
  if (startsRun(bytes, start, frameLength, CONVINCING_FRAMES)) return true;
  for (let at = start; at < start + LATE_START.withinBytes; at++) {
    if (startsRun(bytes, at, frameLength, LATE_START.frames)) return true;
  }
  return false;
}

/** The stretches of whole frames. */
export function readFrames(
  source: ContainerBytes,
  frameLength: FrameLength,
): { runs: Buffer[]; frameCount: number; endsEarly: boolean } {
  const bytes = source.bytes.subarray(0, endBeforeTags(source.bytes));
  const runs: Buffer[] = [];
  let frameCount = 0;
  let at = skipId3(bytes, 0);
  if (at > bytes.length) throw source.truncated();
  while (at < bytes.length) {
    if (!startsRun(bytes, at, frameLength, CONVINCING_FRAMES)) {
      at = Math.max(at + 1, skipId3(bytes, at));
      continue;
    }
    source.countPart();
    const start = at;
    let length = frameLength(bytes, at);
    for (; length > 0 && at + length <= bytes.length; length = frameLength(bytes, at)) {
      at += length;
      frameCount++;
    }
    runs.push(bytes.subarray(start, at));
    if (length > 0) return { runs, frameCount, endsEarly: true };
  }
  if (runs.length === 0) throw source.damaged('it holds no sound');
  return { runs, frameCount, endsEarly: false };
}

function startsRun(bytes: Buffer, start: number, frameLength: FrameLength, frames: number): boolean {
  let at = start;
  for (let frame = 0; frame < frames; frame++) {
    const length = frameLength(bytes, at);
    if (length === 0) return false;
    at += length;
  }
  return at <= bytes.length;
}
