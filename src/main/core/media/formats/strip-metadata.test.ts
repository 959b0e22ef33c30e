import sharp from 'sharp';
import { describe, expect, it } from 'vitest';
import { FiveleafError } from '#shared/model/errors';
import { PICTURES, plain, sampleFile, SECRET, SOUNDS, VIDEOS } from '#support/media/files';
import { identifyMedia } from './identify';
import { stripMetadata } from './strip-metadata';

const ALL = [...PICTURES, ...VIDEOS, ...SOUNDS];
const RECORDED = Date.parse('2020-02-02T02:02:02Z');

async function strip(file: Buffer): Promise<Buffer> {
  return Buffer.from(await stripMetadata(file));
}

describe.each(ALL)('stripping %s', (name) => {
  it('removes its tags, and leaves the same kind of file', async () => {
    const file = await sampleFile(name);
    const stripped = await strip(file);
    expect(file.includes(SECRET)).toBe(true);
    expect(stripped.includes(SECRET)).toBe(false);
    expect(await identifyMedia(stripped)).toEqual(await identifyMedia(file));
    expect(await strip(stripped)).toEqual(stripped);
  });

  it('answers damage anywhere with a result or a worded error', async () => {
    const file = await sampleFile(name);
    const unworded: unknown[] = [];
    for (let at = 0; at < file.length; at += 3) {
      const damaged = Buffer.from(file).fill(at % 2 ? 0xff : 0, at, at + 1);
      for (const bytes of [damaged, file.subarray(0, at)]) {
        await strip(bytes).catch((error: unknown) => error instanceof FiveleafError || unworded.push(error));
      }
    }
    expect(unworded).toEqual([]);
  });
});

describe('stripMetadata', () => {
  it.each(ALL)('drops data appended to %s', async (name) => {
    const file = await sampleFile(name);
    expect(await strip(Buffer.concat([file, Buffer.from(SECRET.repeat(50))]))).toEqual(await strip(file));
  });

  it.each(PICTURES)('keeps the pixels, orientation, colours and animation of %s', async (name) => {
    const appearance = async (file: Buffer): Promise<object> => {
      const picture = sharp(file, { animated: true });
      const { orientation = 1, hasProfile, pages, loop, delay } = await picture.metadata();
      return { orientation, hasProfile, pages, loop, delay, pixels: await picture.raw().toBuffer() };
    };
    const file = await sampleFile(name);
    expect(await appearance(await strip(file))).toEqual(await appearance(file));
  });

  it.each(['jpeg', 'png', 'webp'] as const)('leaves no EXIF at all in an upright %s', async (format) => {
    const file = await plain(8, 8)
      .withExif({ IFD0: { Artist: SECRET } })
      .toFormat(format)
      .toBuffer();
    expect((await sharp(await strip(file)).metadata()).exif).toBeUndefined();
  });

  it('removes comments and IPTC from between the scans of a JPEG', async () => {
    const file = await sampleFile('progressive.jpg');
    const lastScan = file.lastIndexOf(Buffer.of(0xff, 0xda));
    const segments = Buffer.from(`\xff\xfe\0\x08${SECRET}\xff\xed\0\x08${SECRET}`, 'latin1');
    const commented = Buffer.concat([file.subarray(0, lastScan), segments, file.subarray(lastScan)]);
    expect(await strip(commented)).toEqual(await strip(file));
  });

  it.each([...VIDEOS, ...SOUNDS])('copies the samples of %s unchanged', async (name) => {
    const file = await sampleFile(name);
    // In each fixture, this offset lies among the samples.
    const at = Math.floor(file.length * ({ 'rotated.mov': 0.3, 'tone.m4a': 0.3 }[name] ?? 0.8));
    expect((await strip(file)).includes(file.subarray(at, at + 24))).toBe(true);
  });

  it.each(['clip.mp4', 'rotated.mov', 'tone.m4a'])('erases when %s was recorded, and moves nothing', async (name) => {
    const time = Buffer.alloc(4);
    time.writeUInt32BE((RECORDED - Date.UTC(1904, 0)) / 1000);
    const file = await sampleFile(name);
    const stripped = await strip(file);
    expect([file.includes(time), stripped.includes(time)]).toEqual([true, false]);
    expect(stripped.indexOf('mdat')).toBe(file.indexOf('mdat'));
  });

  it('refuses a film whose track points outside its samples', async () => {
    const file = await sampleFile('rotated.mov');
    file.writeUInt32BE(0, file.indexOf('stco') + 12);
    await expect(strip(file)).rejects.toThrow('points outside its samples');
  });

  it('erases when a WebM was recorded', async () => {
    const time = Buffer.alloc(8);
    time.writeBigInt64BE(BigInt(RECORDED - Date.UTC(2001, 0)) * 1_000_000n);
    const file = await sampleFile('clip.webm');
    expect([file.includes(time), (await strip(file)).includes(time)]).toEqual([true, false]);
  });

  it('removes a tag that stands before a FLAC', async () => {
    const file = await sampleFile('tone.flac');
    expect(await strip(Buffer.concat([Buffer.from(`ID3\x04\0\0\0\0\0\x06${SECRET}`), file]))).toEqual(
      await strip(file),
    );
  });

  it('does not alter the bytes it is given', async () => {
    const file = await sampleFile('clip.mp4');
    await strip(file);
    expect(file).toEqual(await sampleFile('clip.mp4'));
  });
});
