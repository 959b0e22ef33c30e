import sharp from 'sharp';
import { plain, SECRET } from './files';

/** Four letters that stand in every field of a profile's header that can name a maker. */
export const MAKER = 'SECR';
export const PROFILE_KINDS = ['p3', 'cmyk', 'grey', 'staged'] as const;
export type ProfileKind = (typeof PROFILE_KINDS)[number];

type Tags = Map<string, Buffer>;

const words = (...values: number[]): Buffer => Buffer.from(Int32Array.from(values).buffer).swap32();
const typed = (type: string, ...body: Buffer[]): Buffer => Buffer.concat([Buffer.from(type + MAKER), ...body]);
const gamma = (power: number): Buffer => typed('para', Buffer.from('\0\0SE'), words(power * 65536));
const SLACK = Buffer.from(SECRET.repeat(2));

export function profileTags(profile: Buffer): Tags {
  return new Map(
    Array.from({ length: profile.readUInt32BE(128) }, (_, index) => {
      const at = 132 + 12 * index;
      const start = profile.readUInt32BE(at + 4);
      return [profile.toString('latin1', at, at + 4), profile.subarray(start, start + profile.readUInt32BE(at + 8))];
    }),
  );
}

/** One of the profiles that come with libvips. */
export async function builtInProfile(name: 'srgb' | 'p3' | 'cmyk'): Promise<Buffer> {
  return (await sharp(await plain(1, 1).withIccProfile(name).jpeg().toBuffer()).metadata()).icc!;
}

/** A working profile that names its owner in its header, its texts, private tags, and the slack of every tag. */
export async function tellingProfile(kind: ProfileKind): Promise<Buffer> {
  const base = await builtInProfile(kind === 'cmyk' ? 'cmyk' : 'p3');
  const header = Buffer.from(base.subarray(0, 128));
  const tags = profileTags(base);
  if (kind === 'grey' || kind === 'staged')
    for (const name of tags.keys()) if (/^[rgb](XYZ|TRC)/.test(name)) tags.delete(name);
  if (kind === 'grey') {
    header.write('GRAY', 16);
    tags.set('kTRC', gamma(1.25));
  }
  if (kind === 'staged') tags.set('A2B0', stagedTable());

  for (const at of [4, 40, 44, 48, 52, 56, 60, 80]) header.write(MAKER, at);
  header.fill(SECRET, 84).writeUInt16BE(2019, 24);
  const text = Buffer.from(SECRET, 'utf16le').swap16();
  const translated = Buffer.concat([
    Buffer.from('mluc'),
    words(0, 1, 12),
    Buffer.from('enUS'),
    words(text.length, 28),
    text,
  ]);
  for (const name of ['desc', 'dscm', 'cprt', 'dmnd']) tags.set(name, translated);
  tags.set('mmod', typed('mmod', Buffer.alloc(32, SECRET)));
  tags.set('priv', typed('text', Buffer.from(`${SECRET}\0`)));
  return assemble(header, tags);
}

/** A version 4 table that swaps red and green, with slack between its stages and in its grid's header. */
function stagedTable(): Buffer {
  const primaries = [
    [0.385, 0.717, 0.097],
    [0.436, 0.222, 0.014],
    [0.143, 0.061, 0.714],
  ];
  const corners = Array.from({ length: 24 }, (_, index) =>
    primaries.reduce((sum, xyz, channel) => sum + (((index / 3) >> (2 - channel)) & 1) * xyz[index % 3]! * 32768, 0),
  );
  const values = Buffer.from(Uint16Array.from(corners).buffer).swap16();
  const grid = Buffer.concat([Buffer.from(`\x02\x02\x02${SECRET}${SECRET}!\x02SEC`), values, SLACK]);
  const curves = (power: number): Buffer => Buffer.concat([gamma(power), gamma(power), gamma(power), SLACK]);
  const gridAt = 32 + curves(1).length;
  return typed(
    'mAB ',
    Buffer.from('\x03\x03SE'),
    words(32, 0, 0, gridAt, gridAt + grid.length),
    curves(1),
    grid,
    curves(2),
  );
}

function assemble(header: Buffer, tags: Tags): Buffer {
  let at = 132 + 12 * tags.size;
  const data = [...tags.values()].map((tag) => Buffer.concat([tag, SLACK, Buffer.alloc(-tag.length & 3)]));
  const table = [...tags.keys()].flatMap((name, index) => {
    const { length } = data[index]!;
    return [Buffer.from(name), words((at += length) - length, length)];
  });
  const profile = Buffer.concat([header, words(tags.size), ...table, ...data, SLACK]);
  profile.writeUInt32BE(profile.length);
  return profile;
}
