export const NO_SYMBOL = -1;
export const LONGEST_CODE = 16;

/** A canonical Huffman code, as JPEG and deflate use: shorter codes come first, and each length counts upwards. */
export class PrefixCode {
  /** For each length, the first 16-bit value that begins with no code of that length or less. */
  readonly #limits = new Int32Array(LONGEST_CODE + 2);
  /** For each length, what to add to a code to get its place among the symbols. */
  readonly #bases = new Int32Array(LONGEST_CODE + 2);
  readonly #symbols: ArrayLike<number>;
  #shortest = LONGEST_CODE + 1;

  /** `counts[n]` says how many codes have n + 1 bits, and `symbols` are in the order of their codes. */
  constructor(counts: ArrayLike<number>, symbols: ArrayLike<number>) {
    this.#symbols = symbols;
    for (let length = 1, code = 0, place = 0; length <= LONGEST_CODE; length++) {
      const count = counts[length - 1] ?? 0;
      if (count > 0) this.#shortest = Math.min(this.#shortest, length);
      this.#bases[length] = place - code;
      this.#limits[length] = (code + count) << (LONGEST_CODE - length);
      place += count;
      code = (code + count) * 2;
    }
  }

  /** Every run of bits begins with exactly one code, or there is at most one code. zlib accepts no others. */
  get isExact(): boolean {
    return this.#limits[LONGEST_CODE] === 2 ** LONGEST_CODE || this.#symbols.length <= 1;
  }

  /** The length of the code with which these 16 bits begin, or 17 if there is none. */
  lengthOf(bits: number): number {
    let length = this.#shortest;
    while (length <= LONGEST_CODE && bits >= (this.#limits[length] ?? 0)) length++;
    return length;
  }

  symbolOf(bits: number, length: number): number {
    if (length > LONGEST_CODE) return NO_SYMBOL;
    return this.#symbols[(bits >>> (LONGEST_CODE - length)) + (this.#bases[length] ?? 0)] ?? NO_SYMBOL;
  }
}
