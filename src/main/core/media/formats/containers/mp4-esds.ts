// An `esds` box describes MPEG-4 sound or video in nested descriptors, each a tag, a length and a body.

const TAG = { stream: 3, decoder: 4, setup: 5, packets: 6 } as const;
const STREAM_FLAG = { dependency: 0x80, url: 0x40, clock: 0x20 } as const;
const DECODER_FIELD_BYTES = 13;

/** The body of the descriptor at `start`, if it has this tag. */
function readDescriptor(bytes: Buffer, start: number, tag: number): Buffer | undefined {
  if (bytes[start] !== tag) return undefined;
  let length = 0;
  let at = start + 1;
  for (let goesOn = true; goesOn && at <= start + 4; at++) {
    length = (length << 7) | (bytes.readUInt8(at) & 0x7f);
    goesOn = bytes.readUInt8(at) > 0x7f;
  }
  return bytes.subarray(at, at + length);
}

function readDecoder(esds: Buffer): Buffer | undefined {
  const stream = readDescriptor(esds, 4, TAG.stream);
  if (!stream) return undefined;
  const flags = stream.readUInt8(2);
  let at = flags & STREAM_FLAG.dependency ? 5 : 3;
  if (flags & STREAM_FLAG.url) at += 1 + stream.readUInt8(at);
  return readDescriptor(stream, flags & STREAM_FLAG.clock ? at + 2 : at, TAG.decoder);
}

/** The number of the coding, in hexadecimal. */
export function esdsCoding(esds: Buffer): string | undefined {
  return readDecoder(esds)?.toString('hex', 0, 1);
}

/** Rebuilds the box from the decoder's fields and setup. */
export function cleanEsds(esds: Buffer): Buffer | undefined {
  const decoder = readDecoder(esds);
  if (!decoder) return undefined;
  const setup = readDescriptor(decoder, DECODER_FIELD_BYTES, TAG.setup);
  const build = (leastWidth: number, withPackets = true): Buffer => {
    const encode = (tag: number, ...parts: Buffer[]): Buffer => {
      const body = Buffer.concat(parts);
      const width = Math.max(leastWidth, Math.ceil((32 - Math.clz32(body.length)) / 7));
      const length = Array.from({ length: width }, (_, at) => ((body.length >> (7 * at)) & 0x7f) | (at ? 0x80 : 0));
      return Buffer.concat([Buffer.of(tag, ...length.toReversed()), body]);
    };
    const fields = decoder.subarray(0, DECODER_FIELD_BYTES);
    const described = encode(TAG.decoder, fields, ...(setup ? [encode(TAG.setup, setup)] : []));
    const packets = withPackets ? [encode(TAG.packets, Buffer.of(2))] : [];
    return Buffer.concat([Buffer.alloc(4), encode(TAG.stream, Buffer.alloc(3), described, ...packets)]);
  };
  // Most writers pad each length to four bytes. The copy has to fit where the original was.
  return [build(4), build(1), build(1, false)].find(({ length }) => length <= esds.length);
}
