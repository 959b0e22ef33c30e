// Finds where a zlib stream ends by stepping through its codes. Unpacking it could take a thousand times its size.
import { LONGEST_CODE, NO_SYMBOL, PrefixCode } from './prefix-code';

const HEADER_BYTES = 2;
const CHECKSUM_BYTES = 4;
const BLOCK = { stored: 0, fixed: 1, dynamic: 2 } as const;
const END_OF_BLOCK = 256;
const LONGEST_MATCH = { symbol: 285, length: 258 } as const;
const DISTANCE_SYMBOLS = 30;
/** The order in which a block states the code that its other two codes are written in. */
const LENGTH_ORDER = [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];
/** Deflate packs a code from the lowest bit up, and `PrefixCode` reads from the highest down. */
const REVERSED = Uint8Array.from({ length: 256 }, (_, byte) =>
  Number.parseInt(byte.toString(2).padStart(8, '0').split('').reverse().join(''), 2),
);
const FIXED_CODES: Codes = {
  literals: codeOf(Uint8Array.from({ length: 288 }).fill(8).fill(9, 144, 256).fill(7, 256, 280)),
  distances: codeOf(new Uint8Array(DISTANCE_SYMBOLS).fill(5)),
};

interface Codes {
  literals: PrefixCode;
  distances: PrefixCode;
}

export interface StreamExtent {
  /** How many bytes a decoder reads before the stream ends, breaks, or has given more than was wanted. */
  length: number;
  /** How many bytes those unpack to. */
  unpacked: number;
  /** The stream has its last block and its checksum, which is not checked. */
  isClosed: boolean;
}

/** `onBlock` is called for each block that brings codes of its own, which cost far more to read than their size. */
export function measureZlib(stream: Buffer, wanted: number, onBlock: () => void): StreamExtent {
  const walk = new Walk(stream, wanted);
  for (let isLast = false; !isLast;) {
    isLast = walk.take(1) === 1;
    const kind = walk.take(2);
    if (kind === BLOCK.dynamic) onBlock();
    const codes = kind === BLOCK.dynamic ? walk.readCodes() : kind === BLOCK.fixed ? FIXED_CODES : undefined;
    const isSound = kind === BLOCK.stored ? walk.skipStored() : codes && walk.skipCoded(codes);
    if (!isSound || !walk.goesOn) return walk.broken();
    walk.markSound();
  }
  return walk.closed();
}

function codeOf(lengths: Uint8Array): PrefixCode {
  const counts = new Uint16Array(LONGEST_CODE);
  for (const length of lengths) if (length > 0) counts[length - 1] = (counts[length - 1] ?? 0) + 1;
  let total = 0;
  const places = counts.map((count) => (total += count) - count);
  const symbols = new Uint16Array(total);
  lengths.forEach((length, symbol) => {
    if (length === 0) return;
    const place = places[length - 1] ?? 0;
    symbols[place] = symbol;
    places[length - 1] = place + 1;
  });
  return new PrefixCode(counts, symbols);
}

class Walk {
  readonly #stream: Buffer;
  readonly #wanted: number;
  #bit = HEADER_BYTES * 8;
  #unpacked = 0;
  /** The bit after the last code that made sense. */
  #sound = this.#bit;

  constructor(stream: Buffer, wanted: number) {
    this.#stream = stream;
    this.#wanted = wanted;
  }

  get goesOn(): boolean {
    return this.#bit <= this.#stream.length * 8 && this.#unpacked <= this.#wanted;
  }

  markSound(): void {
    this.#sound = this.#bit;
  }

  broken(): StreamExtent {
    return { length: Math.ceil(this.#sound / 8), unpacked: this.#unpacked, isClosed: false };
  }

  closed(): StreamExtent {
    const length = Math.ceil(this.#bit / 8) + CHECKSUM_BYTES;
    return length > this.#stream.length ? this.broken() : { length, unpacked: this.#unpacked, isClosed: true };
  }

  take(count: number): number {
    const value = this.#peek() & ((1 << count) - 1);
    this.#bit += count;
    return value;
  }

  skipStored(): boolean {
    this.#bit = Math.ceil(this.#bit / 8) * 8;
    const stated = this.take(16);
    if ((stated ^ this.take(16)) !== 0xffff) return false;
    const left = Math.max(0, this.#stream.length - this.#bit / 8);
    const length = Math.min(stated, left, this.#wanted + 1 - this.#unpacked);
    this.#bit += 8 * length;
    this.#unpacked += length;
    this.markSound();
    return length === stated;
  }

  skipCoded({ literals, distances }: Codes): boolean {
    while (this.goesOn) {
      const symbol = this.#symbol(literals);
      if (symbol === END_OF_BLOCK) return true;
      if (symbol === NO_SYMBOL || symbol > LONGEST_MATCH.symbol) return false;
      const length = symbol < END_OF_BLOCK ? 1 : this.#skipMatch(symbol, distances);
      if (length === 0 || !this.goesOn) return false;
      this.#unpacked += length;
      this.markSound();
    }
    return false;
  }

  readCodes(): Codes | undefined {
    const literalCount = 257 + this.take(5);
    const lengths = new Uint8Array(literalCount + 1 + this.take(5));
    const lengthsOfLengths = new Uint8Array(LENGTH_ORDER.length);
    for (const symbol of LENGTH_ORDER.slice(0, 4 + this.take(4))) lengthsOfLengths[symbol] = this.take(3);
    const code = codeOf(lengthsOfLengths);
    for (let at = 0; at < lengths.length;) {
      const symbol = this.#symbol(code);
      if (symbol === NO_SYMBOL) return undefined;
      // Symbols above 15 are runs: 16 of the last length, 17 and 18 of zeros.
      if (symbol < 16) lengths[at++] = symbol;
      else if (symbol === 16) lengths.fill(lengths[at - 1] ?? 0, at, (at += 3 + this.take(2)));
      else at += symbol === 17 ? 3 + this.take(3) : 11 + this.take(7);
    }
    const literals = codeOf(lengths.subarray(0, literalCount));
    const distances = codeOf(lengths.subarray(literalCount));
    return [code, literals, distances].every(({ isExact }) => isExact) ? { literals, distances } : undefined;
  }

  /** Returns how many bytes the match repeats, or 0 if it reaches back before the start. */
  #skipMatch(symbol: number, distances: PrefixCode): number {
    const length = symbol === LONGEST_MATCH.symbol ? LONGEST_MATCH.length : 3 + this.#ranged(symbol - 257, 2);
    const range = this.#symbol(distances);
    if (range === NO_SYMBOL || range >= DISTANCE_SYMBOLS) return 0;
    return this.#ranged(range, 1) < this.#unpacked ? length : 0;
  }

  /** Reads a number within a range. Ranges double in width after every `2 ** step` of them. */
  #ranged(range: number, step: number): number {
    const extraBits = (range >> step) - 1;
    if (extraBits <= 0) return range;
    return (((1 << step) + (range & ((1 << step) - 1))) << extraBits) + this.take(extraBits);
  }

  #symbol(code: PrefixCode): number {
    const next = this.#peek();
    const bits = ((REVERSED[next & 0xff] ?? 0) << 8) | (REVERSED[(next >>> 8) & 0xff] ?? 0);
    const length = code.lengthOf(bits);
    this.#bit += length;
    return code.symbolOf(bits, length);
  }

  /** At least the next 16 bits. Past the end, they are zeros. */
  #peek(): number {
    const stream = this.#stream;
    const at = this.#bit >>> 3;
    return ((stream[at] ?? 0) | ((stream[at + 1] ?? 0) << 8) | ((stream[at + 2] ?? 0) << 16)) >>> (this.#bit & 7);
  }
}
