import { crc32, deflateSync } from 'node:zlib';
import sharp, { type Sharp } from 'sharp';
import { describe, expect, it } from 'vitest';
import { FiveleafError } from '#shared/model/errors';
import { byteDamage, damageBytes } from '#support/fuzz/byte-damage';
import { fuzz } from '#support/fuzz/fuzz';
import { PICTURES, plain, sampleFile, SECRET } from '#support/media/files';
import { noise } from '#support/media/made-pictures';
import { tellingProfile } from '#support/media/profiles';
import { LACKS_FILE_TOOLS, makeFile, NO_FILE_TOOLS, runTool } from '#support/media/tools';
import { identifyMedia } from './identify';
import { openContainer, readContainer } from './open-container';
import { stripMetadata } from './strip-metadata';

async function strip(file: Buffer): Promise<Buffer> {
  return Buffer.from(await stripMetadata(file));
}

function grain(width: number, height: number): Sharp {
  const speckle = { type: 'gaussian', mean: 128, sigma: 30 } as const;
  return sharp({ create: { width, height, channels: 3, background: 'black', noise: speckle } });
}

function pngChunk(type: string, body: Buffer): Buffer {
  const chunk = Buffer.concat([Buffer.alloc(4), Buffer.from(type), body, Buffer.alloc(4)]);
  chunk.writeUInt32BE(body.length);
  chunk.writeUInt32BE(crc32(chunk.subarray(4, -4)), chunk.length - 4);
  return chunk;
}

async function pngWithProfile(name: string, profile: Buffer): Promise<Buffer> {
  const png = await plain(8, 8).png().toBuffer();
  const chunk = pngChunk('iCCP', Buffer.concat([Buffer.from(`${name}\0\0`), deflateSync(profile)]));
  return Buffer.concat([png.subarray(0, 33), chunk, png.subarray(33)]);
}

describe('a picture that ends early', () => {
  it.each(PICTURES)('is told from a whole %s, and is cleaned into one', async (name) => {
    const file = await sampleFile(name);
    const cut = file.subarray(0, -2);
    const clean = await strip(cut);
    const endings = await Promise.all([file, cut, clean].map(async (bytes) => (await openContainer(bytes)).endsEarly));
    expect(endings).toEqual([false, true, false]);
    expect(clean).toEqual(await strip(file));
  });

  it.each(PICTURES)('keeps nothing of the tags of %s, wherever it is cut', async (name) => {
    const file = await sampleFile(name);
    let cleaned = 0;
    for (let length = 0; length < file.length; length++) {
      const clean = await strip(file.subarray(0, length)).catch(() => undefined);
      if (clean) cleaned++;
      expect(clean?.includes(SECRET.slice(0, 4))).not.toBe(true);
    }
    expect(cleaned).toBeGreaterThan(10);
  });

  it.each(PICTURES)('is refused if %s stops before its pixels', async (name) => {
    await expect(identifyMedia((await sampleFile(name)).subarray(0, 24))).rejects.toThrow('truncated');
  });

  it('is left open, and not unpacked, if it is a huge PNG', async () => {
    const png = await plain(5000, 4000).png().toBuffer();
    const cut = png.subarray(0, png.length / 2);
    const clean = await strip(cut);
    expect([clean.includes('IEND'), clean.includes(cut.subarray(-100, -10))]).toEqual([false, true]);
  });

  it('is refused if a WebP has lost so many bytes that its pixels take in its tags', async () => {
    const file = await grain(64, 64)
      .withExif({ IFD0: { Artist: SECRET } })
      .webp()
      .toBuffer();
    const tags = file.indexOf('EXIF');
    const holed = Buffer.concat([file.subarray(0, tags - (file.length - tags)), file.subarray(tags)]);
    await expect(strip(holed)).rejects.toThrow('run on into its metadata');
  });
});

describe('cleaning', () => {
  it.each<[string, (picture: Sharp) => Sharp]>([
    ['a baseline JPEG', (picture) => picture.jpeg({ quality: 100, chromaSubsampling: '4:4:4' })],
    ['a JPEG of many scans', (picture) => picture.jpeg({ mozjpeg: true, quality: 95 })],
    ['a progressive JPEG', (picture) => picture.jpeg({ progressive: true, quality: 60 })],
    ['a PNG of several megabytes', (picture) => picture.png({ adaptiveFiltering: true })],
    ['a GIF that fills its table of codes', (picture) => picture.gif({ effort: 1 })],
  ])('changes no pixel of %s', async (_, encode) => {
    const file = await encode(grain(1001, 703)).toBuffer();
    const [before, after] = await Promise.all([file, await strip(file)].map((bytes) => sharp(bytes).raw().toBuffer()));
    expect(after?.equals(before!)).toBe(true);
  });

  it.for(['apng', 'gif'])(
    'changes no frame or timing of an animated %s, nor those before a cut',
    async (format, { skip }) => {
      skip(LACKS_FILE_TOOLS, NO_FILE_TOOLS);
      const film = await makeFile('ffmpeg', [
        '-f',
        'lavfi',
        '-i',
        'testsrc2=size=90x60:rate=5:duration=1',
        `out.${format}`,
      ]);
      const framesOf = async (file: Buffer): Promise<string[]> =>
        (await runTool('ffmpeg', ['-i', 'file', '-f', 'framemd5', '-'], { file })).toString().match(/^0,.*/gm) ?? [];
      const frames = await framesOf(film);
      expect(frames).toHaveLength(5);
      expect(await framesOf(await strip(film))).toEqual(frames);
      expect((await framesOf(await strip(film.subarray(0, -60)))).slice(0, 4)).toEqual(frames.slice(0, 4));
    },
  );

  it('refuses a JPEG of more scans than a browser reads', async () => {
    const file = await sampleFile('progressive.jpg');
    const scan = file.subarray(file.lastIndexOf(Buffer.of(0xff, 0xda)), -2);
    const endless = Buffer.concat([file.subarray(0, -2), ...Array.from({ length: 100 }, () => scan)]);
    await expect(strip(endless)).rejects.toThrow('more scans');
  });

  it('puts together a profile whose pieces are out of order', async () => {
    const file = await plain(8, 8).withIccProfile('cmyk').jpeg().toBuffer();
    const first = file.indexOf('ICC_PROFILE') - 4;
    const after = (at: number): number => at + 2 + file.readUInt16BE(at + 2);
    const [second, third] = [after(first), after(after(first))];
    const swapped = Buffer.concat([
      file.subarray(0, first),
      file.subarray(second, third),
      file.subarray(first, second),
      file.subarray(third),
    ]);
    const clean = await strip(swapped);
    expect([clean.equals(await strip(file)), (await sharp(clean).metadata()).hasProfile]).toEqual([true, true]);
  });

  it('renames the profile of a PNG', async () => {
    const clean = await strip(await pngWithProfile(SECRET, await tellingProfile('p3')));
    expect([clean.includes(SECRET), (await sharp(clean).metadata()).hasProfile]).toEqual([false, true]);
  });

  it('drops a profile that unpacks to more than any real one', async () => {
    const bomb = Buffer.concat([await tellingProfile('p3')], 20_000_000);
    expect((await strip(await pngWithProfile('Bomb', bomb))).includes('iCCP')).toBe(false);
  });

  it('lowers the flag of a WebP whose profile is dropped', async () => {
    const file = await plain(8, 8).withIccProfile('p3').webp().toBuffer();
    file.write('none', file.indexOf('acsp'));
    const clean = await strip(file);
    expect([file[20]! & 0x20, clean[20]! & 0x20, clean.includes('ICCP')]).toEqual([0x20, 0, false]);
  });
});

describe('a picture that is only shown', () => {
  const made = async (extension: string): Promise<Buffer> =>
    extension === 'avif'
      ? plain(150, 101).avif().toBuffer()
      : makeFile('convert', ['in.png', `out.${extension}`], { 'in.png': await noise() });

  it.for([
    ['avif', 'image/avif'],
    ['bmp', 'image/bmp'],
    ['ico', 'image/x-icon'],
  ] as const)('is known as %s, and is never posted as it is', async ([extension, mime], { skip }) => {
    skip(LACKS_FILE_TOOLS, NO_FILE_TOOLS);
    const file = await made(extension);
    expect(await identifyMedia(file)).toEqual({ kind: 'image', mime, extension, width: 150, height: 101 });
    await expect(strip(file)).rejects.toMatchObject({
      code: 'unsupported',
      message: expect.stringContaining('converted'),
    });
    const endings = [file, file.subarray(0, -2)].map(async (bytes) => (await openContainer(bytes)).endsEarly);
    expect(await Promise.all(endings)).toEqual([false, true]);
  });

  it.for(['avif', 'bmp', 'ico'])('answers a damaged %s with facts or in words', async (extension, { skip }) => {
    skip(LACKS_FILE_TOOLS, NO_FILE_TOOLS);
    const whole = await made(extension);
    await fuzz(200, byteDamage, async (damage) => {
      try {
        const { facts, decodable } = await openContainer(damageBytes(whole, damage));
        expect([facts.width, facts.height].every((side = 1) => Number.isInteger(side) && side > 0)).toBe(true);
        expect(decodable?.().length ?? 0).toBeLessThan(20_000_000);
      } catch (error) {
        if (!(error instanceof FiveleafError)) throw error;
      }
    });
  });

  it('is held to the limit on pixels, unless it is read to be shrunk', async () => {
    const file = await plain(64, 64).avif().toBuffer();
    const size = file.indexOf('ispe') + 8;
    file.writeUInt32BE(30_000, size);
    file.writeUInt32BE(20_000, size + 4);
    await expect(identifyMedia(file)).rejects.toThrow('30000 × 20000');
    expect((await readContainer(file)).facts).toMatchObject({ width: 30_000, height: 20_000 });
  });

  it('is refused if the list of an icon hides a huge picture', async () => {
    const png = await plain(8, 8).png().toBuffer();
    png.fill(Buffer.of(0, 0, 0x4e, 0x20), 16, 24);
    const list = Buffer.of(0, 0, 1, 0, 1, 0, 8, 8, 0, 0, 1, 0, 32, 0, png.length, 0, 0, 0, 22, 0, 0, 0);
    await expect(identifyMedia(Buffer.concat([list, png]))).rejects.toThrow('20000 × 20000');
  });

  it('is not text that begins like a bitmap', async () => {
    await expect(identifyMedia(Buffer.from('BMW makes cars and motorcycles.'))).rejects.toMatchObject({
      code: 'unsupported',
      message: expect.not.stringContaining('truncated'),
    });
  });
});
