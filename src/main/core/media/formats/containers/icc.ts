import { hasText, words } from './container';
import { cleanTag, COLOUR_TAGS, layOut } from './icc-tags';

/** Well above the largest printing profiles, and the most that libpng will unpack. */
export const MAX_PROFILE_BYTES = 8_000_000;

const FIELD = {
  version: 8,
  role: 12,
  space: 16,
  neutralSpace: 20,
  date: 24,
  magic: 36,
  intent: 64,
  light: 68,
} as const;
const HEADER_BYTES = 128;
const TABLE_START = HEADER_BYTES + 4;
const ENTRY_BYTES = 12;
const ROLES = ['mntr', 'scnr', 'prtr', 'spac'];
/** The light that every profile must state, D50, as X, Y and Z in 65536ths. Chromium allows an error of 0.01. */
const D50 = [0xf6d6, 0x10000, 0xd32d];
const D50_TOLERANCE = 655;
const TEXTS = { desc: 'Colour profile', cprt: 'Not stated' };

/** For each colour space of a picture, the sets of tags of which any one is enough to convert it. */
const TABLES = [['A2B0'], ['A2B1']];
const ENOUGH: Record<string, string[][]> = {
  'RGB ': [['rXYZ', 'gXYZ', 'bXYZ', 'rTRC', 'gTRC', 'bTRC'], ['cicp'], ...TABLES],
  GRAY: [['kTRC'], ...TABLES],
  CMYK: TABLES,
};

/**
 * An ICC profile rebuilt from only what defines its colours, since the rest can name a user or a monitor.
 * Undefined for a profile that no browser would use.
 */
export function cleanProfile(profile: Buffer): Buffer | undefined {
  const stated = hasUsableHeader(profile) ? readTags(profile) : undefined;
  if (!stated) return undefined;
  const tags = new Map<string, Buffer>();
  for (const [name, text] of Object.entries(TEXTS))
    tags.set(name, textTag(name, text, profile.readUInt8(FIELD.version)));
  for (const name of COLOUR_TAGS) {
    const found = stated.get(name);
    const tag = found && cleanTag(name, found);
    if (tag) tags.set(name, tag);
  }
  const sets = ENOUGH[code(profile, FIELD.space)] ?? [];
  if (!sets.some((names) => names.every((name) => tags.has(name)))) return undefined;
  const clean = encode(neutralHeader(profile), tags);
  // Tags that overlap are copied apart, so a hostile profile can grow.
  return clean.length <= MAX_PROFILE_BYTES ? clean : undefined;
}

function code(bytes: Buffer, offset: number): string {
  return bytes.toString('latin1', offset, offset + 4);
}

function hasUsableHeader(profile: Buffer): boolean {
  return (
    profile.length >= TABLE_START &&
    profile.readUInt32BE() <= Math.min(profile.length, MAX_PROFILE_BYTES) &&
    hasText(profile, FIELD.magic, 'acsp') &&
    profile.readUInt8(FIELD.version) <= 4 &&
    ['XYZ ', 'Lab '].includes(code(profile, FIELD.neutralSpace)) &&
    D50.every((value, index) => Math.abs(profile.readInt32BE(FIELD.light + 4 * index) - value) <= D50_TOLERANCE)
  );
}

/** The first tag of each name that defines colour. Undefined if any tag lies outside the profile. */
function readTags(profile: Buffer): Map<string, Buffer> | undefined {
  const size = profile.readUInt32BE();
  const tableEnd = TABLE_START + profile.readUInt32BE(HEADER_BYTES) * ENTRY_BYTES;
  if (tableEnd > size) return undefined;
  const tags = new Map<string, Buffer>();
  for (let entry = TABLE_START; entry < tableEnd; entry += ENTRY_BYTES) {
    const name = code(profile, entry);
    const start = profile.readUInt32BE(entry + 4);
    const end = start + profile.readUInt32BE(entry + 8);
    if (end > size) return undefined;
    if (COLOUR_TAGS.includes(name) && !tags.has(name)) tags.set(name, profile.subarray(start, end));
  }
  return tags;
}

function neutralHeader(profile: Buffer): Buffer {
  const header = Buffer.alloc(HEADER_BYTES);
  profile.copy(header, FIELD.version, FIELD.version, FIELD.version + 2);
  const role = code(profile, FIELD.role);
  header.write(ROLES.includes(role) ? role : 'mntr', FIELD.role);
  profile.copy(header, FIELD.space, FIELD.space, FIELD.date);
  // A strict reader wants a real date, so every profile gets 1 January 2000.
  [2000, 1, 1].forEach((value, index) => header.writeUInt16BE(value, FIELD.date + 2 * index));
  header.write('acsp', FIELD.magic);
  header.writeUInt32BE(profile.readUInt32BE(FIELD.intent) & 3, FIELD.intent);
  D50.forEach((value, index) => header.writeUInt32BE(value, FIELD.light + 4 * index));
  return header;
}

/** The standard demands a description and a copyright, in a type that depends on its version. */
function textTag(name: string, text: string, version: number): Buffer {
  if (version === 4) {
    const letters = Buffer.from(text, 'utf16le').swap16();
    return Buffer.concat([
      Buffer.from('mluc'),
      words(0, 1, 12),
      Buffer.from('enUS'),
      words(letters.length, 28),
      letters,
    ]);
  }
  const letters = Buffer.from(`${text}\0`);
  if (name === 'cprt') return Buffer.concat([Buffer.from('text'), words(0), letters]);
  const emptyTranslations = Buffer.alloc(78);
  return Buffer.concat([Buffer.from('desc'), words(0, letters.length), letters, emptyTranslations]);
}

function encode(header: Buffer, tags: Map<string, Buffer>): Buffer {
  const { offsets, bytes } = layOut([...tags.values()], TABLE_START + tags.size * ENTRY_BYTES);
  const table = [...tags].flatMap(([name, tag], index) => [Buffer.from(name), words(offsets[index] ?? 0, tag.length)]);
  const profile = Buffer.concat([header, words(tags.size), ...table, bytes]);
  profile.writeUInt32BE(profile.length);
  return profile;
}
