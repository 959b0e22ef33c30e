import { FiveleafError } from '#shared/model/errors';
import type { ContainerBytes } from './container';

// A FLAC frame does not state its length. To tell where sound ends and appended data begins, its fields have to be
// stepped over one by one. The layout is that of RFC 9639, section 9.

/** Which channel holds the difference of a stereo pair, and so needs one more bit, by the header's channel code. */
const SIDE_CHANNEL: Readonly<Record<number, number>> = { 8: 1, 9: 0, 10: 1 };
const SAMPLE_RATE_BITS: Readonly<Record<number, number>> = { 12: 8, 13: 16, 14: 16 };

export function startsFrame(bytes: Buffer, at: number): boolean {
  return bytes[at] === 0xff && ((bytes[at + 1] ?? 0) & 0xfe) === 0xf8;
}

/** `samples` is 0 if no intact frame starts here, and `end` is then how far it was read. */
export function measureFrame(
  source: ContainerBytes,
  start: number,
  sampleBits: number,
): { end: number; samples: number } {
  const bits = new Bits(source, start + 2);
  let samples = 0;
  try {
    samples = skipFrame(source, bits, sampleBits);
  } catch (error) {
    if (!(error instanceof FiveleafError)) throw error;
  }
  const end = Math.min(Math.ceil(bits.position / 8), source.bytes.length);
  return { end, samples: samples > 0 && checksum(source.bytes.subarray(start, end)) === 0 ? samples : 0 };
}

const CRC_TABLE = Uint16Array.from({ length: 256 }, (_, byte) => {
  let crc = byte << 8;
  for (let bit = 0; bit < 8; bit++) crc = (crc << 1) ^ (crc & 0x8000 ? 0x8005 : 0);
  return crc;
});

/** A frame ends with its CRC-16, so that of the whole frame is 0. */
function checksum(frame: Buffer): number {
  let crc = 0;
  for (const byte of frame) crc = ((crc << 8) & 0xffff) ^ (CRC_TABLE[(crc >> 8) ^ byte] ?? 0);
  return crc;
}

function skipFrame(source: ContainerBytes, bits: Bits, sampleBits: number): number {
  const sizeCode = bits.read(4);
  const rateCode = bits.read(4);
  const channelCode = bits.read(4);
  bits.skip(4);
  const frameNumberBytes = Math.max(1, Math.clz32(~(bits.read(8) << 24)));
  bits.skip((frameNumberBytes - 1) * 8);
  const samples = readBlockSize(bits, sizeCode);
  bits.skip((SAMPLE_RATE_BITS[rateCode] ?? 0) + 8);

  const channels = channelCode < 8 ? channelCode + 1 : 2;
  for (let channel = 0; channel < channels; channel++) {
    skipSubframe(source, bits, samples, sampleBits + (SIDE_CHANNEL[channelCode] === channel ? 1 : 0));
  }
  bits.skip(16);
  return samples;
}

function readBlockSize(bits: Bits, code: number): number {
  if (code >= 8) return 1 << code;
  if (code >= 6) return bits.read(code === 6 ? 8 : 16) + 1;
  return code === 1 ? 192 : 144 << code;
}

function skipSubframe(source: ContainerBytes, bits: Bits, samples: number, sampleBits: number): void {
  const type = bits.read(7);
  const width = sampleBits - (bits.read(1) ? bits.readUnary() + 1 : 0);
  if (type <= 1) {
    bits.skip(type === 0 ? width : width * samples);
    return;
  }
  const isFixed = type >= 8 && type <= 12;
  if (!isFixed && (type < 32 || type > 63)) throw source.damaged('a frame has no known coding');
  const order = isFixed ? type - 8 : type - 31;
  bits.skip(order * width);
  if (!isFixed) bits.skip((bits.read(4) + 1) * order + 5);
  skipResidual(bits, samples, order);
}

function skipResidual(bits: Bits, samples: number, order: number): void {
  const parameterBits = bits.read(2) === 0 ? 4 : 5;
  const escape = (1 << parameterBits) - 1;
  const partitionOrder = bits.read(4);
  for (let partition = 0; partition < 1 << partitionOrder; partition++) {
    const count = (samples >> partitionOrder) - (partition === 0 ? order : 0);
    const parameter = bits.read(parameterBits);
    if (parameter === escape) {
      bits.skip(bits.read(5) * count);
      continue;
    }
    for (let sample = 0; sample < count; sample++) {
      bits.readUnary();
      bits.skip(parameter);
    }
  }
}

/** A bit reader that moves only forwards and never past the end, which keeps the walk linear. */
class Bits {
  position: number;
  readonly #source: ContainerBytes;

  constructor(source: ContainerBytes, byteOffset: number) {
    this.#source = source;
    this.position = byteOffset * 8;
  }

  skip(count: number): void {
    if (count < 0) throw this.#source.damaged('a frame has an impossible length');
    this.position += count;
    if (this.position > this.#source.bytes.length * 8) throw this.#source.truncated();
  }

  read(count: number): number {
    let value = 0;
    for (let index = 0; index < count; index++) {
      value = (value << 1) | (this.#restOfByte() >> 7);
      this.position++;
    }
    return value;
  }

  /** Counts the 0 bits before the next 1 bit. */
  readUnary(): number {
    const start = this.position;
    while (this.#restOfByte() === 0) this.position = (this.position | 7) + 1;
    this.position += Math.clz32(this.#restOfByte() << 24) + 1;
    return this.position - start - 1;
  }

  #restOfByte(): number {
    const byte = this.#source.bytes[this.position >> 3];
    if (byte === undefined) throw this.#source.truncated();
    return (byte << (this.position & 7)) & 0xff;
  }
}
