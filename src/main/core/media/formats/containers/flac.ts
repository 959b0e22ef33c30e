import type { Container, ContainerBytes } from './container';
import { measureFrame, startsFrame } from './flac-frame';
import { skipId3 } from './id3';
import { cleanFlacBlocks } from './xiph-headers';

const LAST_BLOCK = 0x80;
const STREAM_INFO = 0;
const STREAM_INFO_BYTES = 34;
/** Bounds the work on a file full of false frames. Each counts as its length, and at least as a usual frame. */
const FALSE_FRAMES = { mostBytes: 64 * 2 ** 20, leastBytesEach: 8192 } as const;

export function readFlac(source: ContainerBytes): Container {
  const start = skipId3(source.bytes, 0);
  const firstBlock = start + 'fLaC'.length;
  if ((source.slice(firstBlock, 1).readUInt8() & ~LAST_BLOCK) !== STREAM_INFO) {
    throw source.damaged('it does not begin with its description');
  }
  const info = source.slice(firstBlock + 4, STREAM_INFO_BYTES);
  const firstFrame = skipBlocks(source, firstBlock);
  const { frames, endsEarly } = readFrames(source, firstFrame, info);
  return {
    facts: { kind: 'audio', mime: 'audio/flac', extension: 'flac' },
    endsEarly,
    strip: () => Buffer.concat([cleanFlacBlocks(source.bytes.subarray(start, firstFrame), 'fLaC'.length), ...frames]),
  };
}

function skipBlocks(source: ContainerBytes, from: number): number {
  for (let at = from; ;) {
    source.countPart();
    const header = source.slice(at, 4);
    at += 4 + header.readUIntBE(1, 3);
    if (header.readUInt8() & LAST_BLOCK) return at;
  }
}

/** The intact frames. As in a player, damage is skipped up to the next. */
function readFrames(source: ContainerBytes, start: number, info: Buffer): { frames: Buffer[]; endsEarly: boolean } {
  const { bytes } = source;
  const sampleBits = ((info.readUInt16BE(12) >> 4) & 0x1f) + 1;
  // The sample count is zero when the encoder did not know it.
  const announcedSamples = info.readUIntBE(13, 5) % 2 ** 36;
  const frames: Buffer[] = [];
  let samples = 0;
  let falseBytes = 0;
  let end = start;
  for (let at = start; at < bytes.length;) {
    const frame = startsFrame(bytes, at) ? measureFrame(source, at, sampleBits) : undefined;
    if (frame && frame.samples > 0) {
      source.countPart();
      frames.push(bytes.subarray(at, frame.end));
      samples += frame.samples;
      at = end = frame.end;
      continue;
    }
    if (announcedSamples > 0 && samples >= announcedSamples) break;
    if (frame) falseBytes += Math.max(frame.end - at, FALSE_FRAMES.leastBytesEach);
    if (falseBytes > FALSE_FRAMES.mostBytes) throw source.damaged('its frames fail their checksums');
    at++;
  }
  if (samples === 0) throw source.truncated();
  return { frames, endsEarly: announcedSamples > 0 ? samples < announcedSamples : startsFrame(bytes, end) };
}
