import { judgeCodings, nameCoding } from './codings';
import { ContainerBytes, hasText, type Container } from './container';
import { endBeforeTags, skipId3 } from './id3';
import { encodeRiff, readChunks, readRiff, riffEndsEarly, type RiffChunk } from './riff';

/** By the format's number, in hexadecimal. */
const CODINGS = {
  PCM: /^format 0x[1367]$/,
  MP3: /^format 0x55$/,
  ADPCM: /^format 0x(2|11)$/,
  GSM: /^format 0x31$/,
  'MPEG Layer II': /^format 0x50$/,
};
const EXTENSIBLE = 0xfffe;
/** How many bytes each format adds to the common fields, after their count. */
const EXTRA_BYTES: Record<number, number> = { 2: 32, 0x11: 2, 0x31: 2, 0x55: 12, [EXTENSIBLE]: 22 };
/** Recorders that cannot go back to the header state a length of 0, or one of about 2 or 4 GB. */
const LEAST_UNKNOWN_LENGTH = 0x7fff_0000;
const TAG_CHUNKS = ['LIST', 'id3 ', 'ID3 ', 'bext', 'iXML', '_PMX', 'cue '];

export function isWav(bytes: Buffer): boolean {
  const start = skipId3(bytes, 0);
  return (hasText(bytes, start, 'RIFF') || hasText(bytes, start, 'RF64')) && hasText(bytes, start + 8, 'WAVE');
}

export function readWav(tagged: ContainerBytes): Container {
  const source = new ContainerBytes(tagged.bytes.subarray(skipId3(tagged.bytes, 0)), 'WAV');
  const chunks = readRiff(source);
  const find = (wanted: string): RiffChunk | undefined => chunks.find(({ type }) => type === wanted);
  const [format, fact, data] = [find('fmt '), find('fact'), find('data')];
  if (!format || !data) throw chunks.at(-1)?.isCut ? source.truncated() : source.damaged('it holds no sound');

  const start = data.body.byteOffset - source.bytes.byteOffset;
  // An RF64 file has its lengths in a chunk of their own.
  const wideLengths = find('ds64')?.body;
  const stated = wideLengths ? Number(wideLengths.readBigUInt64LE(8)) : source.bytes.readUInt32LE(start - 4);
  const isStreamed = stated === 0 || stated >= LEAST_UNKNOWN_LENGTH;
  const rest = source.bytes.subarray(start);
  const isCut = !isStreamed && stated > rest.length;
  const sound = isStreamed || isCut ? withoutTags(source, rest) : rest.subarray(0, stated);
  if (sound.length === 0) throw source.damaged('it holds no sound');

  const number = format.body.readUInt16LE(format.body.readUInt16LE() === EXTENSIBLE ? 24 : 0);
  const rarity = judgeCodings(source, [
    { kind: 'audio', coding: nameCoding(CODINGS, `format 0x${number.toString(16)}`) },
  ]);
  return {
    facts: { kind: 'audio', mime: 'audio/wav', extension: 'wav', ...rarity },
    endsEarly: isCut || (!isStreamed && !wideLengths && riffEndsEarly(source, chunks)),
    strip: () =>
      encodeRiff('WAVE', [
        { type: 'fmt ', body: cleanFormat(format.body) },
        ...(fact && !isStreamed && !isCut ? [{ type: 'fact', body: fact.body.subarray(0, 4) }] : []),
        { type: 'data', body: sound },
      ]),
  };
}

function cleanFormat(format: Buffer): Buffer {
  const clean = Buffer.from(format.subarray(0, 18 + (EXTRA_BYTES[format.readUInt16LE()] ?? 0)));
  if (clean.length >= 18) clean.writeUInt16LE(clean.length - 18, 16);
  return clean;
}

/** Sound of unknown length runs to the end of the file, or to the tags that were added after it. */
function withoutTags(source: ContainerBytes, rest: Buffer): Buffer {
  const sound = rest.subarray(0, endBeforeTags(rest));
  let end = sound.length;
  for (const type of TAG_CHUNKS) {
    for (let at = sound.indexOf(type); at >= 0 && at < end; at = sound.indexOf(type, at + 1)) {
      const last = readChunks(source, sound.subarray(at)).at(-1);
      const lastEnd = last && !last.isCut ? last.body.byteOffset - sound.byteOffset + last.body.length : 0;
      if (lastEnd >= sound.length - 1) end = at;
      source.countPart();
    }
  }
  return sound.subarray(0, end);
}
