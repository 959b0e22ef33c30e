// A JPEG does not state where its coded pixels end, so the only way to tell them from what follows is to step through
// the codes of every block. No pixel is worked out. Bad codes are passed over as libjpeg does.
import { NO_SYMBOL, type PrefixCode } from './prefix-code';

const LAST_COEFFICIENT = 63;
const LONGEST_RUN = 15;

/** Reads bits from coded pixels that hold no marker. Past their end, it reads zeros. */
export class CodedBits {
  readonly #bytes: Buffer;
  #at = 0;
  #held = 0;
  #count = 0;
  #used = 0;
  #loaded = 0;
  /** In a progressive scan, how many blocks are still to come that have no new coefficient. */
  emptyBlocks = 0;

  constructor(bytes: Buffer) {
    this.#bytes = bytes;
  }

  get isOverrun(): boolean {
    return this.#used > this.#loaded;
  }

  /** The bytes that have been read, wholly or in part. */
  usedBytes(): Buffer {
    let end = 0;
    for (let left = this.#used; left > 0 && end < this.#bytes.length; left -= 8) end = this.#after(end);
    return this.#bytes.subarray(0, end);
  }

  take(count: number): number {
    const value = this.#peek() >>> (16 - count);
    this.#count -= count;
    this.#used += count;
    return value;
  }

  skip(count: number): void {
    for (let left = count; left > 0; left -= 16) this.take(Math.min(left, 16));
  }

  symbol(code: PrefixCode): number {
    const bits = this.#peek();
    const length = code.lengthOf(bits);
    const symbol = code.symbolOf(bits, length);
    this.#count -= length;
    this.#used += length;
    return symbol === NO_SYMBOL ? 0 : symbol;
  }

  /** The next 16 bits. One more is held, since a bad code takes 17. */
  #peek(): number {
    for (; this.#count <= 16; this.#count += 8) {
      this.#held <<= 8;
      if (this.#at >= this.#bytes.length) continue;
      this.#held |= this.#bytes[this.#at] ?? 0;
      this.#at = this.#after(this.#at);
      this.#loaded += 8;
    }
    return (this.#held >>> (this.#count - 16)) & 0xffff;
  }

  /** A byte of 0xff is written with a zero after it, and may be repeated before that. */
  #after(at: number): number {
    let last = at;
    while (this.#bytes[last] === 0xff) last++;
    return last + 1;
  }
}

export function skipDc(bits: CodedBits, code: PrefixCode): void {
  bits.take(bits.symbol(code) & 0x0f);
}

export function skipSequentialAc(bits: CodedBits, code: PrefixCode): void {
  for (let index = 1; index <= LAST_COEFFICIENT; index++) {
    const symbol = bits.symbol(code);
    const size = symbol & 0x0f;
    if (size === 0 && symbol >> 4 !== LONGEST_RUN) return;
    index += symbol >> 4;
    bits.take(size);
  }
}

/** The coefficients that one progressive scan codes. */
export interface Band {
  first: number;
  last: number;
  code: PrefixCode;
  /** For each block, 64 bits that say which coefficients are not zero. A refining scan adds a bit to each of those. */
  known: Int32Array;
}

export function skipFirstAc(bits: CodedBits, band: Band, block: number): void {
  for (let index = band.first; index <= band.last && bits.emptyBlocks === 0; index++) {
    const symbol = bits.symbol(band.code);
    const run = symbol >> 4;
    const size = symbol & 0x0f;
    if (size === 0 && run !== LONGEST_RUN) bits.emptyBlocks = (1 << run) + bits.take(run);
    index += run;
    bits.take(size);
    if (size > 0) markKnown(band, block, index);
  }
  if (bits.emptyBlocks > 0) bits.emptyBlocks--;
}

export function skipRefiningAc(bits: CodedBits, band: Band, block: number): void {
  let index = band.first;
  for (; index <= band.last && bits.emptyBlocks === 0; index++) {
    const symbol = bits.symbol(band.code);
    const isNew = (symbol & 0x0f) > 0;
    let run = symbol >> 4;
    if (!isNew && run !== LONGEST_RUN) {
      bits.emptyBlocks = (1 << run) + bits.take(run);
      break;
    }
    let extraBits = isNew ? 1 : 0;
    for (; index <= band.last; index++) {
      if (isKnown(band, block, index)) extraBits++;
      else if (--run < 0) break;
    }
    bits.skip(extraBits);
    if (isNew) markKnown(band, block, index);
  }
  if (bits.emptyBlocks === 0) return;
  bits.emptyBlocks--;
  const { known, last } = band;
  bits.skip(
    countOnes(known[2 * block] ?? 0, index, last) + countOnes(known[2 * block + 1] ?? 0, index - 32, last - 32),
  );
}

function markKnown({ known }: Band, block: number, index: number): void {
  const bit = Math.min(index, LAST_COEFFICIENT);
  const at = 2 * block + (bit >> 5);
  known[at] = (known[at] ?? 0) | (1 << (bit & 31));
}

function isKnown({ known }: Band, block: number, index: number): boolean {
  return ((known[2 * block + (index >> 5)] ?? 0) & (1 << (index & 31))) !== 0;
}

function countOnes(word: number, first: number, last: number): number {
  if (word === 0 || first > 31 || last < 0) return 0;
  let count = 0;
  for (let left = word & (-1 << Math.max(first, 0)) & (-1 >>> (31 - Math.min(last, 31))); left !== 0; count++) {
    left &= left - 1;
  }
  return count;
}
