import { crc32 } from 'node:zlib';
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

// PNG and Ogg checksums are recomputed, as a hostile file's would be, or nearly every mutation would fail on them.

function mendPngChecksums(file: Buffer): void {
  for (let at = 8; at + 12 <= file.length;) {
    const end = at + 8 + file.readUInt32BE(at);
    if (end + 4 > file.length) return;
    at = file.writeUInt32BE(crc32(file.subarray(at + 4, end)), end);
  }
}

function mendOggChecksums(file: Buffer): void {
  for (let at = 0; at + 27 <= file.length;) {
    const lengths = file.subarray(at + 27, at + 27 + file.readUInt8(at + 26));
    const size = lengths.reduce((sum, length) => sum + length, 27 + lengths.length);
    const page = file.subarray(at, (at += size)).fill(0, 22, 26);
    let crc = 0;
    for (const byte of page) {
      crc ^= byte << 24;
      for (let bit = 0; bit < 8; bit++) crc = (crc << 1) ^ (crc < 0 ? 0x04c11db7 : 0);
    }
    page.writeInt32LE(crc, 22);
  }
}

test.each([...PICTURES, ...VIDEOS, ...SOUNDS])(
  'a damaged %s is refused in words, or is cleaned into a file that a reader accepts as the same',
  async (name) => {
    const whole = await sampleFile(name);
    const wholeFacts = await identifyMedia(whole);
    const clean = Buffer.from(await stripMetadata(whole));
    // Bytes after a file's end are harmless, and must be dropped. A live recording does not state where it ends.
    if (name !== 'live.webm') {
      const padded = Buffer.concat([whole, Buffer.from('trailing bytes')]);
      expect(await identifyMedia(padded)).toEqual(wholeFacts);
      expect(clean.equals(await stripMetadata(padded))).toBe(true);
    }

    const counts = { runs: 0, cleaned: 0 };
    await fuzz(100, byteDamage, async (damage) => {
      counts.runs++;
      const file = damageBytes(whole, damage);
      if (name.endsWith('.png')) mendPngChecksums(file);
      if (name.endsWith('.ogg')) mendOggChecksums(file);
      const facts = await identifyMedia(file).catch(worded);
      if (!facts) return;
      expect(facts.mime).toMatch(/^(?:image\/(?:jpeg|png|gif|webp)|(?:video|audio)\/\w+)$/);
      expect([facts.width ?? 1, facts.height ?? 1].every((side) => Number.isInteger(side) && side > 0)).toBe(true);
      const stripped = await stripMetadata(file).catch(worded);
      if (!stripped) return;
      expect(await identifyMedia(stripped)).toEqual(facts);
      counts.cleaned++;
    });
    // Much damage hits only pixels or samples. Refusing nearly every file would leave the checks above unused.
    expect(counts.cleaned).toBeGreaterThanOrEqual(Math.floor(counts.runs / 10));
  },
);
