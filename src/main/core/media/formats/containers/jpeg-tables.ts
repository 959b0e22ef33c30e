import type { ContainerBytes } from './container';
import { encodeSegment, MARKER, type Segment } from './jpeg-segments';
import { LONGEST_CODE, PrefixCode } from './prefix-code';

const AC = 0x10;
const COUNTS_END = 1 + LONGEST_CODE;

/**
 * The Huffman tables of the standard's annex K, on which a frame taken from a webcam's film relies without stating
 * them. Each has its number, its counts and its symbols, but for the longest AC codes, which are in rising order.
 */
const STANDARD_TABLES = [
  '00 00010501010101010100000000000000 000102030405060708090a0b',
  '01 00030101010101010101010000000000 000102030405060708090a0b',
  '10 0002010303020403050504040000017d 01020300041105122131410613516107227114328191a1082342b1c11552d1f02433627282',
  '11 00020102040403040705040400010277 000102031104052131061241510761711322328108144291a1b1c109233352f0156272d10a162434e125f1',
].map((text) => {
  const table = Buffer.from(text.replaceAll(' ', ''), 'hex');
  if (table.readUInt8() < AC) return table;
  const isLeft = (symbol: number): boolean =>
    (symbol & 0x0f) >= 1 && (symbol & 0x0f) <= 10 && !table.includes(symbol, COUNTS_END);
  return Buffer.concat([table, Buffer.from(Array.from({ length: 256 }, (_, symbol) => symbol).filter(isLeft))]);
});

/** The tables in force at one point of a JPEG. Only those that a scan uses are written, each once. */
export class JpegTables {
  readonly #source: ContainerBytes;
  readonly #quantisation = new Map<number, Buffer>();
  readonly #huffman = new Map<number, Buffer>(STANDARD_TABLES.map((table) => [table.readUInt8(), table]));
  readonly #written = new Set<Buffer>();
  readonly #pending: Buffer[] = [];

  constructor(source: ContainerBytes) {
    this.#source = source;
  }

  /** Takes the whole tables that a segment begins with. */
  define({ marker, body }: Segment): void {
    const isHuffman = marker === MARKER.huffman;
    for (let at = 0; at < body.length;) {
      this.#source.countPart();
      const id = body.readUInt8(at);
      const counts = body.subarray(at + 1, at + COUNTS_END);
      const length = isHuffman ? counts.reduce((sum, count) => sum + count, COUNTS_END) : id >> 4 ? 129 : 65;
      if (at + length > body.length || (id & ~0x13) !== 0) return;
      const table = body.subarray(at, (at += length));
      if (isHuffman) this.#huffman.set(id, table);
      else this.#quantisation.set(id & 0x0f, table);
    }
  }

  useQuantisation(number: number): void {
    const table = this.#quantisation.get(number);
    if (table) this.#write(MARKER.quantisation, table);
  }

  useHuffman(kind: 'dc' | 'ac', number: number): PrefixCode {
    const table = this.#huffman.get(kind === 'ac' ? AC + number : number);
    if (!table) throw this.#source.damaged('a table that its pixels need is missing');
    this.#write(MARKER.huffman, table);
    return new PrefixCode(table.subarray(1, COUNTS_END), table.subarray(COUNTS_END));
  }

  /** The segments of the tables that have come into use since the last call. */
  takeSegments(): Buffer[] {
    return this.#pending.splice(0);
  }

  #write(marker: number, table: Buffer): void {
    if (!this.#written.has(table)) this.#pending.push(encodeSegment(marker, table));
    this.#written.add(table);
  }
}
