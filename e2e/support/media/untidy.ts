import { crc32, deflateSync, inflateSync } from 'node:zlib';
import { SECRET } from './files';
import type { PictureFormat } from './made-pictures';

/** Returns undefined if the file lacks the part that it changes. */
type Damage = (file: Buffer) => Buffer | undefined;
type Part = Buffer | string;

const JUNK = `${SECRET} `.repeat(6);
const join = (...parts: Part[]): Buffer =>
  Buffer.concat(parts.map((part) => (typeof part === 'string' ? Buffer.from(part, 'latin1') : part)));
const first = (file: Buffer, text: string): number => file.indexOf(text, 0, 'latin1');
const last = (file: Buffer, text: string): number => file.lastIndexOf(text, undefined, 'latin1');

function splice(file: Buffer, at: number, removed: number, ...added: Part[]): Buffer | undefined {
  return at < 0 ? undefined : join(file.subarray(0, at), ...added, file.subarray(at + removed));
}

function flip(file: Buffer, at: number): Buffer | undefined {
  return splice(file, at, 1, Buffer.of((file[at] ?? 0) ^ 0x55));
}

function number(value: number, order: 'BE' | 'LE'): Buffer {
  const bytes = Buffer.alloc(4);
  bytes[`writeUInt32${order}`](value);
  return bytes;
}

const ANY_FORMAT: Record<string, Damage> = {
  whole: (file) => file,
  ...Object.fromEntries(
    [1, 2, 4, 12, 13, 17, 22].map((count) => [`less ${count} bytes`, (file: Buffer) => file.subarray(0, -count)]),
  ),
  ...Object.fromEntries(
    [20, 60, 95].map((share) => [`cut at ${share}%`, (file: Buffer) => file.subarray(0, (file.length * share) / 100)]),
  ),
  'cut inside its last identifier': (file) =>
    file.includes(SECRET) ? file.subarray(0, last(file, SECRET) + SECRET.length) : undefined,
  'with a trailer': (file) => join(file, JUNK),
  'with zeros for its last tenth': (file) => Buffer.from(file).fill(0, Math.floor(file.length * 0.9)),
  'twice over': (file) => join(file, file),
  'with a wrong byte': (file) => flip(file, Math.floor(file.length * 0.8)),
  'with bytes lost': (file) => splice(file, Math.floor(file.length * 0.8), 100),
};

const segment = (marker: string, body: Part): Buffer =>
  join('\xff', marker, number(body.length + 2, 'BE').subarray(2), body);
const FULL_TABLE = join('\x03', Buffer.alloc(64, SECRET));

const JPEG: Record<string, Damage> = {
  'with a trailer in place of its end': (file) => join(file.subarray(0, -2), JUNK),
  'with a second picture in place of its end': (file) => join(file.subarray(0, -2), file),
  'with a table in place of its end': (file) => join(file.subarray(0, -2), segment('\xdb', FULL_TABLE), JUNK),
  'with a cut comment in place of its end': (file) => join(file.subarray(0, -2), segment('\xfe', JUNK).subarray(0, 30)),
  'with junk before its end': (file) => splice(file, file.length - 2, 0, JUNK),
  'with junk between segments': (file) => splice(file, last(file, '\xff\xdb\0'), 0, JUNK),
  'with junk before its last table': (file) => splice(file, last(file, '\xff\xc4\0'), 0, JUNK),
  'with junk before a restart': (file) =>
    file.includes('\xff\xdd\0\x04', 'latin1') ? splice(file, last(file, '\xff\xd1'), 0, JUNK) : undefined,
  'with a restart lost': (file) =>
    file.includes('\xff\xdd\0\x04', 'latin1') ? splice(file, last(file, '\xff\xd1'), 2) : undefined,
  'with padding and a bare marker': (file) => splice(file, last(file, '\xff\xda\0'), 0, '\xff\xff\xff\x01\xff\xd0'),
  'with an unused table': (file) => splice(file, 2, 0, segment('\xdb', FULL_TABLE)),
  'with a replaced table': (file) => splice(file, 2, 0, segment('\xdb', join('\0', FULL_TABLE.subarray(1)))),
  'with a long JFIF segment': (file) => splice(file, 2, 0, segment('\xe0', `JFIF\0${JUNK}`)),
  'with a stray piece of a profile': (file) => splice(file, 2, 0, segment('\xe2', `ICC_PROFILE\0\x07\x09${JUNK}`)),
  'with a segment of no length': (file) => splice(file, 2, 0, '\xff\xe5\0\0'),
  'without its Huffman tables': (file) => {
    const at = first(file, '\xff\xc4\x01\xa2');
    return splice(file, at, 0x1a4);
  },
};

const chunk = (type: string, ...body: Part[]): Buffer =>
  join(number(join(...body).length, 'BE'), type, ...body, number(crc32(join(type, ...body)), 'BE'));
const chunkEnd = (file: Buffer, typeAt: number): number =>
  typeAt < 0 ? -1 : typeAt + 8 + file.readUInt32BE(typeAt - 4);
const badChecksum =
  (type: string): Damage =>
  (file) =>
    flip(file, chunkEnd(file, last(file, type)) - 1);
const afterHeader =
  (...added: Part[]): Damage =>
  (file) =>
    splice(file, 33, 0, ...added);

/** Replaces the run of IDAT chunks with what `change` makes of their data. */
function withStream(change: (stream: Buffer) => Buffer): Damage {
  return (file) => {
    const start = first(file, 'IDAT') - 4;
    const data: Buffer[] = [];
    let end = start;
    for (; file.toString('latin1', end + 4, end + 8) === 'IDAT'; end = chunkEnd(file, end + 4)) {
      data.push(file.subarray(end + 8, chunkEnd(file, end + 4) - 4));
    }
    return splice(file, start, end - start, change(join(...data)));
  };
}

const PNG: Record<string, Damage> = {
  ...Object.fromEntries(
    ['IHDR', 'PLTE', 'iCCP', 'gAMA', 'IDAT', 'fcTL', 'fdAT', 'IEND'].map((type) => [
      `with a bad ${type} checksum`,
      badChecksum(type),
    ]),
  ),
  'with a trailer in place of its end': (file) => join(file.subarray(0, -12), JUNK),
  'with a cut text in place of its end': (file) =>
    join(file.subarray(0, -12), chunk('tEXt', 'Author\0', JUNK).subarray(0, 30)),
  'with junk before its end': (file) => splice(file, file.length - 12, 0, '\0\0', JUNK),
  'with a long end': (file) => join(file.subarray(0, -12), chunk('IEND', JUNK)),
  'with long colour chunks': afterHeader(
    ...['gAMA', 'sRGB', 'cHRM', 'sBIT', 'cICP', 'cLLI', 'mDCV'].map((type) => chunk(type, JUNK)),
  ),
  'with a profile that is none': afterHeader(chunk('iCCP', `${SECRET}\0\0`, deflateSync(JUNK, { level: 0 }))),
  'with a needless palette': (file) => (file[25] === 2 ? afterHeader(chunk('PLTE', JUNK))(file) : undefined),
  'with a long transparency': (file) => (file[25] === 6 ? afterHeader(chunk('tRNS', JUNK))(file) : undefined),
  'with late colour chunks': (file) => splice(file, file.length - 12, 0, chunk('cHRM', JUNK.slice(0, 32))),
  'with a stray frame': (file) => splice(file, file.length - 12, 0, chunk('fdAT', JUNK)),
  'with junk after its stream': withStream((stream) => chunk('IDAT', stream, JUNK)),
  'with a spare data chunk': withStream((stream) => join(chunk('IDAT', stream), chunk('IDAT', JUNK))),
  'with junk after its last row': withStream((stream) =>
    chunk('IDAT', deflateSync(join(inflateSync(stream), JUNK), { level: 0 })),
  ),
  'with a bad stream checksum': withStream((stream) => chunk('IDAT', flip(stream, stream.length - 1)!)),
  'with no stream checksum': withStream((stream) => chunk('IDAT', stream.subarray(0, -4))),
  'with half a stream': withStream((stream) => chunk('IDAT', stream.subarray(0, stream.length / 2))),
  'with rows missing': withStream((stream) => chunk('IDAT', deflateSync(inflateSync(stream).subarray(0, -2000)))),
  'with text amid its data': withStream((stream) =>
    join(
      chunk('IDAT', stream.subarray(0, 2000)),
      chunk('tEXt', 'Author\0', JUNK),
      chunk('IDAT', stream.subarray(2000)),
    ),
  ),
};

const PIECE = join(Buffer.of(JUNK.length), JUNK);
const afterPalette =
  (...added: Part[]): Damage =>
  (file) =>
    splice(file, 13 + 3 * (2 << (file[10]! & 7)), 0, ...added);

const GIF: Record<string, Damage> = {
  'with a trailer in place of its end': (file) => join(file.subarray(0, -1), JUNK),
  'with a cut comment in place of its end': (file) => join(file.subarray(0, -1), '\x21\xfe\xff', JUNK),
  'with a stray zero before its end': (file) => splice(file, file.length - 1, 0, '\0'),
  'with a stray zero before its last frame': (file) => splice(file, last(file, '\x21\xf9\x04'), 0, '\0'),
  'with junk after its last pixel': (file) => splice(file, file.length - 2, 0, PIECE),
  'with a long loop count': afterPalette('\x21\xff\x0bNETSCAPE2.0\x03\x01\0\0', PIECE, '\0'),
  'with junk for a loop count': afterPalette('\x21\xff\x0bANIMEXTS1.0', PIECE, '\0'),
  'with a long timing': (file) => splice(file, last(file, '\x21\xf9\x04') + 7, 0, PIECE),
  'with a spare timing': afterPalette('\x21\xf9\x04\0SEC\0'),
  'with plain text': afterPalette('\x21\x01\x0c', JUNK.slice(0, 12), PIECE, '\0'),
  'with a profile that is none': afterPalette('\x21\xff\x0bICCRGBG1012', PIECE, '\0'),
  'with a screen of no size': (file) => splice(file, 6, 4, '\0\0\0\0'),
};

const riffChunk = (type: string, body: Part): Buffer => join(type, number(body.length, 'LE'), body);
const riffLength = (file: Buffer | undefined, error = 0): Buffer | undefined =>
  file && splice(file, 4, 4, number(file.length - 8 + error, 'LE'));

const WEBP: Record<string, Damage> = {
  ...Object.fromEntries(
    [-20, -8, -1, 1, 8, 1000].map((error) => [
      `with a length off by ${error}`,
      (file: Buffer) => riffLength(file, error),
    ]),
  ),
  'with a length of zero': (file) => splice(file, 4, 4, '\0\0\0\0'),
  'with junk within its length': (file) => riffLength(join(file, JUNK)),
  'with bytes lost, and a length to match': (file) => riffLength(splice(file, Math.floor(file.length * 0.6), 400)),
  'with an unknown chunk': (file) => riffLength(join(file, riffChunk('note', JUNK))),
  ...Object.fromEntries(
    ['ICCP', 'ALPH', 'ANIM', 'VP8 '].map((type) => [
      `with a spare ${type} chunk`,
      (file: Buffer) => riffLength(join(file, riffChunk(type, JUNK))),
    ]),
  ),
  'with long animation settings': (file) => {
    const at = first(file, 'ANIM\x06');
    return riffLength(splice(file, at, 14, riffChunk('ANIM', join(file.subarray(at + 8, at + 14), JUNK))));
  },
};

const AVIF: Record<string, Damage> = {
  'with a general first brand': (file) => splice(file, 8, 4, 'mif1'),
  'with an unknown box': (file) => join(file, number(8 + JUNK.length, 'BE'), 'note', JUNK),
  'with data of too great a length': (file) => splice(file, first(file, 'mdat') - 4, 4, '\0\x10\0\0'),
  'with data of no stated length': (file) => splice(file, first(file, 'mdat') - 4, 4, '\0\0\0\0'),
};

const BMP: Record<string, Damage> = {
  'with a length of zero': (file) => splice(file, 2, 4, '\0\0\0\0'),
  'with too great a length': (file) => splice(file, 2, 4, '\0\0\x10\0'),
  'from the top down': (file) => (file[14] === 12 ? undefined : splice(file, 22, 4, number(2 ** 32 - 101, 'LE'))),
};

const ICO: Record<string, Damage> = {
  'with too great a length': (file) => splice(file, 14, 4, '\0\0\x10\0'),
  'with a wrong size in its list': (file) => splice(file, 6, 2, '\x14\x14'),
};

const DAMAGE = { jpg: JPEG, png: PNG, gif: GIF, webp: WEBP, avif: AVIF, bmp: BMP, ico: ICO };

/** The file itself and each untidy copy of it, by what is wrong with it. Whatever is added holds `SECRET`. */
export function untidyCopies(file: Buffer, format: PictureFormat): [string, Buffer][] {
  return Object.entries({ ...ANY_FORMAT, ...DAMAGE[format] }).flatMap(([name, damage]): [string, Buffer][] => {
    const copy = damage(file);
    return copy ? [[name, copy]] : [];
  });
}
