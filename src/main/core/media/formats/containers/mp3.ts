import { hasText, type Container, type ContainerBytes } from './container';
import { readFrames, startsWithFrames } from './sound-frames';

const MPEG_1 = 3;
const MPEG_1_KILOBITS = [0, 32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320];
const MPEG_2_KILOBITS = [0, 8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160];
/** Sample rates by the header's version field: MPEG 2.5, reserved, MPEG 2, MPEG 1. */
const SAMPLE_RATES = [[11_025, 12_000, 8_000], [], [22_050, 24_000, 16_000], [44_100, 48_000, 32_000]];
const XING_FIELD_BYTES = [4, 4, 100, 4];
/** Where the LAME tag says how many samples to drop at each end. */
const LAME_GAPS = { start: 21, end: 24 } as const;
const VBRI_AT = 36;

export function isMp3(bytes: Buffer): boolean {
  return hasText(bytes, 0, 'ID3') || frameLength(bytes, 0) > 0 || startsWithFrames(bytes, frameLength);
}

export function readMp3(source: ContainerBytes): Container {
  const { runs, frameCount, endsEarly } = readFrames(source, frameLength);
  return {
    facts: { kind: 'audio', mime: 'audio/mpeg', extension: 'mp3' },
    endsEarly: endsEarly || frameCount < statedFrames(runs[0]),
    strip: () => {
      const output = Buffer.concat(runs);
      // Files that were joined have a summary each.
      for (const frame of framesOf(output)) cleanSummary(frame);
      return output;
    },
  };
}

function* framesOf(run: Buffer): Generator<Buffer> {
  for (let at = 0; at < run.length;) yield run.subarray(at, (at += frameLength(run, at)));
}

/** Where the Xing summary is, in a frame that holds one in place of sound. */
function findXing(frame: Buffer): number | undefined {
  const isMono = frame.readUInt8(3) >> 6 === 3;
  const at = ((frame.readUInt8(1) >> 3) & 3) === MPEG_1 ? (isMono ? 21 : 36) : isMono ? 13 : 21;
  return at + 12 <= frame.length && (hasText(frame, at, 'Xing') || hasText(frame, at, 'Info')) ? at : undefined;
}

function statedFrames(run: Buffer | undefined): number {
  const at = run && findXing(run);
  return run && at && run.readUInt32BE(at + 4) & 1 ? run.readUInt32BE(at + 8) : 0;
}

/** Keeps a summary's length, seek table and gaps, and blanks the encoder's version, settings and checksums. */
function cleanSummary(frame: Buffer): void {
  if (hasText(frame, VBRI_AT, 'VBRI') && frame.length >= VBRI_AT + 26) {
    frame.subarray(VBRI_AT + 26 + frame.readUInt16BE(VBRI_AT + 18) * frame.readUInt16BE(VBRI_AT + 22)).fill(0);
  }
  const at = findXing(frame);
  if (at === undefined) return;
  const flags = frame.readUInt32BE(at + 4);
  const tag = frame.subarray(XING_FIELD_BYTES.reduce((end, bytes, bit) => end + ((flags >> bit) & 1) * bytes, at + 8));
  // Players heed the gaps only after one of these names.
  const hasGaps = tag.length >= LAME_GAPS.end && /^(LAME|Lav[cf])/.test(tag.toString('latin1', 0, 4));
  const gaps = Buffer.from(tag.subarray(LAME_GAPS.start, LAME_GAPS.end));
  tag.fill(0);
  if (!hasGaps) return;
  tag.write('LAME3.100');
  gaps.copy(tag, LAME_GAPS.start);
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
