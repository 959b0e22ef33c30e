import type { Container, ContainerBytes } from './container';
import { endBeforeId3, skipId3 } from './id3';

const MPEG_1 = 3;
const MPEG_1_KILOBITS = [0, 32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320];
const MPEG_2_KILOBITS = [0, 8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160];
/** Sample rates by the header's version field: MPEG 2.5, reserved, MPEG 2, MPEG 1. */
const SAMPLE_RATES = [[11_025, 12_000, 8_000], [], [22_050, 24_000, 16_000], [44_100, 48_000, 32_000]];
/** How many frames in a row prove an MP3. Random bytes can look like a single frame header. */
const CONVINCING_FRAMES = 3;

export function startsWithMp3Frame(bytes: Buffer): boolean {
  return frameLength(bytes, 0) > 0;
}

/** An MP3 has no container, only frames with tags around them; so the frames are kept and all else is dropped. */
export function readMp3(source: ContainerBytes): Container {
  const bytes = source.bytes.subarray(0, endBeforeId3(source.bytes));
  const runs: Buffer[] = [];
  let at = skipId3(bytes, 0);
  if (at > bytes.length) throw source.truncated();
  while (at < bytes.length) {
    if (!startsRun(bytes, at)) {
      at = Math.max(at + 1, skipId3(bytes, at));
      continue;
    }
    const start = at;
    for (let length = frameLength(bytes, at); length > 0; length = frameLength(bytes, at)) at += length;
    if (at > bytes.length) throw source.truncated();
    runs.push(bytes.subarray(start, at));
  }
  if (runs.length === 0) throw source.damaged('it holds no sound');
  return { facts: { kind: 'audio', mime: 'audio/mpeg', extension: 'mp3' }, strip: () => Buffer.concat(runs) };
}

function startsRun(bytes: Buffer, start: number): boolean {
  let at = start;
  for (let frame = 0; frame < CONVINCING_FRAMES; frame++) {
    const length = frameLength(bytes, at);
    if (length === 0) return false;
    at += length;
  }
  return true;
}

/** The length of the Layer III frame at this place, or 0 if there is none. */
function frameLength(bytes: Buffer, at: number): number {
  if (bytes[at] !== 0xff) return 0;
  const format = bytes[at + 1] ?? 0;
  const rates = bytes[at + 2] ?? 0;
  if ((format & 0xe6) !== 0xe2) return 0;
  const version = (format >> 3) & 3;
  const kilobits = (version === MPEG_1 ? MPEG_1_KILOBITS : MPEG_2_KILOBITS)[rates >> 4];
  const sampleRate = SAMPLE_RATES[version]?.[(rates >> 2) & 3];
  if (!kilobits || !sampleRate) return 0;
  const samples = version === MPEG_1 ? 1152 : 576;
  const padding = (rates >> 1) & 1;
  return Math.floor(((samples / 8) * kilobits * 1000) / sampleRate) + padding;
}
