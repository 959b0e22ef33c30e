import { expect, test } from 'vitest';
import { FiveleafError } from '#shared/model/errors';
import { byteDamage, damageBytes } from '#support/fuzz/byte-damage';
import { fuzz } from '#support/fuzz/fuzz';
import { PICTURES, sampleFile, SOUNDS, VIDEOS } from '#support/media/files';
import { identifyMedia } from './identify';
import { stripMetadata } from './strip-metadata';

function worded(error: unknown): undefined {
  if (!(error instanceof FiveleafError)) throw error;
}

test.each([...PICTURES, ...VIDEOS, ...SOUNDS])(
  'a damaged %s is refused in words, or is cleaned into a file that a reader accepts as the same',
  async (name) => {
    const whole = await sampleFile(name);
    await fuzz(100, byteDamage, async (damage) => {
      const file = damageBytes(whole, damage);
      const facts = await identifyMedia(file).catch(worded);
      if (!facts) return;
      expect(facts.mime).toMatch(/^(?:image\/(?:jpeg|png|gif|webp)|(?:video|audio)\/\w+)$/);
      expect([facts.width ?? 1, facts.height ?? 1].every((side) => Number.isInteger(side) && side > 0)).toBe(true);
      const stripped = await stripMetadata(file, facts).catch(worded);
      if (stripped) expect(await identifyMedia(stripped)).toEqual(facts);
    });
  },
);
