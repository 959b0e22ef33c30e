import type { Container, ContainerBytes } from './container';
import { readFrames, startsWithFrames } from './sound-frames';

const HEADER_BYTES = 7;
const SAMPLE_RATE_CODES = 13;

export function isAdts(bytes: Buffer): boolean {
  return startsWithFrames(bytes, frameLength);
}

/** Reads bare AAC, whose frames each have an ADTS header. */
export function readAdts(source: ContainerBytes): Container {
  const { runs, endsEarly } = readFrames(source, frameLength);
  return { facts: { kind: 'audio', mime: 'audio/aac', extension: 'aac' }, endsEarly, strip: () => Buffer.concat(runs) };
}

function frameLength(bytes: Buffer, at: number): number {
  if (bytes[at] !== 0xff || at + HEADER_BYTES > bytes.length || (bytes.readUInt8(at + 1) & 0xf6) !== 0xf0) return 0;
  if (((bytes.readUInt8(at + 2) >> 2) & 0xf) >= SAMPLE_RATE_CODES) return 0;
  const length = (bytes.readUIntBE(at + 3, 3) >> 5) & 0x1fff;
  return length > HEADER_BYTES ? length : 0;
}
