import { expect, it } from 'vitest';
import { byteDamage, damageBytes } from '#support/fuzz/byte-damage';
import { fuzz } from '#support/fuzz/fuzz';
import { PROFILE_KINDS, profileTags, tellingProfile } from '#support/media/profiles';
import { cleanProfile } from './icc';

it.each(PROFILE_KINDS)(
  'keeps no planted letter of a %s profile, and has nothing to take from its own',
  async (kind) => {
    const clean = cleanProfile(await tellingProfile(kind))!;
    expect(clean.toString('latin1')).not.toMatch(/SEC|S\0E\0C/);
    expect(cleanProfile(clean)?.equals(clean)).toBe(true);
  },
);

it('keeps the tags of colour and two texts, with equal tags stored once', async () => {
  const tags = profileTags(cleanProfile(await tellingProfile('p3'))!);
  expect([...tags.keys()].join(' ')).toBe('desc cprt wtpt rXYZ gXYZ bXYZ rTRC gTRC bTRC chad');
  expect(new Set(['rTRC', 'gTRC', 'bTRC'].map((name) => tags.get(name)?.byteOffset)).size).toBe(1);
});

it.each<[string, (profile: Buffer) => unknown]>([
  ['has no signature', (profile) => profile.write('none', 36)],
  ['is shorter than it states', (profile) => profile.writeUInt32BE(profile.length + 1)],
  ['lists more tags than fit', (profile) => profile.writeUInt32BE(0xffff_ffff, 128)],
  ['has a tag outside itself', (profile) => profile.writeUInt32BE(profile.length, 136)],
  ['is for no colour space of a picture', (profile) => profile.write('HSV ', 16)],
  ['lacks a primary', (profile) => profile.write('none', profile.indexOf('rXYZ'))],
  ['has a curve longer than its tag', (profile) => profile.write('curv\0\0\0\0\x7f', profile.indexOf('para'))],
])('gives nothing for a profile that %s', async (_, spoil) => {
  const profile = await tellingProfile('p3');
  spoil(profile);
  expect(cleanProfile(profile)).toBeUndefined();
});

it.each(['p3', 'staged'] as const)('makes of a damaged %s profile a clean one, or nothing', async (kind) => {
  const whole = await tellingProfile(kind);
  await fuzz(500, byteDamage, async (damage) => {
    const clean = cleanProfile(damageBytes(whole, damage));
    if (clean) expect(cleanProfile(clean)).toEqual(clean);
  });
});
