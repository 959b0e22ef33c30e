import type { ContainerBytes } from './container';

// H.264 and HEVC video is a row of NAL units. Those called SEI hold messages, in which encoders write their settings
// and cameras their serial numbers, times and positions. Such messages become filler of the same length.

const MESSAGE = { filler: 3, registered: 4, unregistered: 5 } as const;
/** Timing, recovery points, film grain, 3D packing, orientation, checksums, HDR and alpha. */
const NEEDED_MESSAGES = new Set([0, 1, 2, 6, 19, 23, 45, 47, 129, 132, 137, 141, 142, 144, 147, 148, 165]);
/** How the registered messages of HDR10+ and HDR Vivid begin. */
const DYNAMIC_HDR = ['b5003c', '260004'];
const UUID_BYTES = 16;
/** Decoders work round the faults of x264 before this build, if the video names its build. */
const FIRST_SOUND_X264 = 151;
const STOP = 0x80;

export function isDynamicHdr(message: Buffer): boolean {
  return DYNAMIC_HDR.includes(message.toString('hex', 0, 3));
}

/** Blanks the user data of one frame in place. `config` is its track's `avcC` or `hvcC` record. */
export function cleanNalFrame(source: ContainerBytes, frame: Buffer, isHevc: boolean, config?: Buffer): void {
  const lengthBytes = ((config?.[isHevc ? 21 : 4] ?? 3) & 3) + 1;
  for (let at = 0; at + lengthBytes < frame.length;) {
    const start = at + lengthBytes;
    at = start + frame.readUIntBE(at, lengthBytes);
    if (at > start) cleanUnit(source, frame, start, at, isHevc);
  }
}

/** A copy of an `avcC` record, which ends with its last parameter set. */
export function cleanAvcConfig(record: Buffer, source: ContainerBytes): Buffer {
  const copy = Buffer.from(record);
  let at = cleanUnits(source, copy, 6, copy.readUInt8(5) & 0x1f, false);
  at = cleanUnits(source, copy, at + 1, copy.readUInt8(at), false);
  // The high profiles go on with three bytes whose first bits are set, and a last list.
  if (at + 4 <= copy.length && copy.readUInt8(at) >= 0xfc)
    at = cleanUnits(source, copy, at + 4, copy.readUInt8(at + 3), false);
  return copy.subarray(0, at);
}

/** The same for an `hvcC` record, where x265 keeps its settings. */
export function cleanHevcConfig(record: Buffer, source: ContainerBytes): Buffer {
  const copy = Buffer.from(record);
  let at = 23;
  for (let list = 0; list < copy.readUInt8(22); list++)
    at = cleanUnits(source, copy, at + 3, copy.readUInt16BE(at + 1), true);
  return copy.subarray(0, at);
}

function cleanUnits(source: ContainerBytes, record: Buffer, from: number, count: number, isHevc: boolean): number {
  let at = from;
  for (let unit = 0; unit < count && at + 2 <= record.length; unit++) {
    const start = at + 2;
    at = start + record.readUInt16BE(at);
    if (at > start) cleanUnit(source, record, start, at, isHevc);
  }
  return at;
}

function cleanUnit(source: ContainerBytes, bytes: Buffer, start: number, end: number, isHevc: boolean): void {
  const header = bytes[start] ?? 0;
  const type = isHevc ? (header >> 1) & 0x3f : header & 0x1f;
  const isMessages = isHevc ? type === 39 || type === 40 : type === 6;
  // Filler, and the types that are left to applications. Dolby Vision has taken HEVC's last two.
  const isSpare = isHevc ? type === 38 || (type >= 41 && type < 62) : type === 12 || type >= 24;
  if (!isMessages && !isSpare) return;
  source.countPart();
  const body = bytes.subarray(start + (isHevc ? 2 : 1), end);
  if (body.length === 0) return;
  if (isMessages) cleanMessages(body);
  else body.fill(0xff).writeUInt8(STOP, body.length - 1);
}

function cleanMessages(body: Buffer): void {
  // The byte that follows the kept messages decides whether their last zeros need escaping.
  const kept = escape(Buffer.concat([neededMessages(unescape(body)), Buffer.of(MESSAGE.filler)])).subarray(0, -1);
  let at = kept.length < body.length ? kept.copy(body) : 0;
  body.fill(0xff, at);
  for (let room = body.length - 1 - at; room >= 2; room = body.length - 1 - at) {
    const length = room > 256 ? 200 : room - 2;
    body.set([MESSAGE.filler, length], at);
    at += 2 + length;
  }
  body.fill(0, at).writeUInt8(STOP, at);
}

function neededMessages(messages: Buffer): Buffer {
  const kept = Buffer.alloc(messages.length);
  let length = 0;
  let at = 0;
  const readNumber = (): number => {
    const start = at;
    while (messages[at] === 0xff) at++;
    return (at - start) * 0xff + (messages[at++] ?? 0);
  };
  while (at + 2 < messages.length) {
    const start = at;
    const type = readNumber();
    const size = readNumber();
    const payload = messages.subarray(at, (at += size));
    if (at >= messages.length) break;
    if (NEEDED_MESSAGES.has(type) || (type === MESSAGE.registered && isDynamicHdr(payload))) {
      length += messages.copy(kept, length, start, at);
    } else if (type === MESSAGE.unregistered) {
      length += oldX264Notice(payload)?.copy(kept, length) ?? 0;
    }
  }
  return kept.subarray(0, length);
}

function oldX264Notice(payload: Buffer): Buffer | undefined {
  const [text, build] = /^x264 - core (\d{1,3})/.exec(payload.toString('latin1', UUID_BYTES, UUID_BYTES + 15)) ?? [];
  if (!text || Number(build) >= FIRST_SOUND_X264) return undefined;
  const header = Buffer.of(MESSAGE.unregistered, UUID_BYTES + text.length);
  return Buffer.concat([header, Buffer.alloc(UUID_BYTES, 0xff), Buffer.from(text)]);
}

/** Inside a unit, a 3 is put after any two zeros that could be taken for the start of the next. */
function escape(plain: Buffer): Buffer {
  const escaped = Buffer.alloc(plain.length * 2);
  let length = 0;
  let zeros = 0;
  for (const byte of plain) {
    if (zeros === 2 && byte <= 3) {
      escaped[length++] = 3;
      zeros = 0;
    }
    escaped[length++] = byte;
    zeros = byte === 0 ? zeros + 1 : 0;
  }
  return escaped.subarray(0, length);
}

function unescape(escaped: Buffer): Buffer {
  const plain = Buffer.alloc(escaped.length);
  let length = 0;
  let zeros = 0;
  for (const byte of escaped) {
    if (zeros < 2 || byte !== 3) plain[length++] = byte;
    zeros = byte === 0 ? zeros + 1 : 0;
  }
  return plain.subarray(0, length);
}
